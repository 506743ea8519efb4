import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { assertAccess } from '#core/access/caller.js';
import { defineError, DomainError } from '#core/common/domain-error.js';
import { type Html, html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { validate } from '#core/validation/validate.js';
import { unitsText } from '#modules/orders/order-text.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import { NewOrderShipmentDto } from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import type { Field } from '#web/kit/field.js';
import { counted } from '#web/kit/format.js';
import { type PageRedirect, type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, paragraph, table } from '#web/kit/widgets.js';
import { noneTicked, selectedIds } from '../selection.js';
import { disputeWarning } from './order-fields.js';
import { orderColumns } from './order-list.pages.js';
import { ITEM_COLUMNS, openItems, packingSlip, PRINT_BUTTON, type SlipItem } from './packing-slip.js';

const LIST = '/admin/orders';
const BACK: [string, string] = ['Orders', LIST];
const NONE_TICKED = noneTicked(BACK);
const CARRIER: Field = { name: 'carrier', blank: 'omit', hint: 'Optional. It is the same for all.' };

/** Prints, marks as paid, or ships the orders that were ticked in the list. */
@Injectable()
export class BulkPages {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly paymentsService: PaymentsService,
    private readonly shipmentsService: ShipmentsService,
    private readonly settings: Settings,
  ) {}

  @WebPage(`${LIST}/print`, 'orders:read')
  async print(visit: Visit): Promise<View> {
    const all = await this.selected(visit);
    if (all.length === 0) return NONE_TICKED;
    const orders = all.filter((order) => openItems(order).length > 0);
    const picks = table(
      pickList(orders),
      [...ITEM_COLUMNS, ['Orders', ({ numbers }) => [...numbers].join(', ')]],
      'Nothing is left to ship.',
    );
    const slips = orders.map(
      (order) =>
        html`<section class="slip">
          <h2>Packing slip for order ${order.number}</h2>
          ${packingSlip(order, openItems(order), this.settings.store.name, visit.format)}
        </section>`,
    );
    const ship = visit.may('orders:ship') && button(visit.url.replace('/print', '/ship'), 'Ship these orders', 'quiet');
    return {
      title: `Pick list for ${counted(orders.length, 'order')}`,
      back: BACK,
      actions: html`${ship}${PRINT_BUTTON}`,
      body: html`${leftOut(all, orders, 'with nothing left to ship')}${card(undefined, picks)}${slips}`,
    };
  }

  @WebPage(`${LIST}/pay`, 'orders:pay')
  async pay(visit: Visit): Promise<View> {
    const all = await this.selected(visit);
    if (all.length === 0) return NONE_TICKED;
    const orders = all.filter(({ status }) => status === 'pending');
    const total = visit.format.money(sumOf(orders.map((order) => order.total)));
    const form =
      orders.length > 0 &&
      visit.form({
        name: formName(orders.map((order) => [order.id, order.total])),
        submit: `Record ${total} as received`,
        run: (_, { key }) =>
          forEach(orders, 'Marked as paid', ({ id }) =>
            this.paymentsService.record(visit.user, id, {}, `${key}-${id}`),
          ),
      });
    const list = table(orders, orderColumns(visit.format), 'None of them waits for payment.');
    return {
      title: `Mark ${counted(orders.length, 'order')} as paid`,
      back: BACK,
      body: html`${leftOut(all, orders, 'as not waiting for payment')}${card(undefined, list, form)}`,
    };
  }

  @WebPage(`${LIST}/ship`, 'orders:ship')
  async ship(visit: Visit): Promise<View> {
    const all = await this.selected(visit);
    if (all.length === 0) return NONE_TICKED;
    const orders = all.filter(
      (order) => order.status === 'paid' && openItems(order).length > 0 && !disputeWarning(order),
    );
    const tracking = ({ id, number }: OrderDto): Field => ({
      name: `${id}.trackingNumber`,
      label: `Tracking number of order ${number}`,
      blank: 'omit',
      hideLabel: true,
    });
    const form =
      orders.length > 0 &&
      visit.form({
        name: 'ship',
        submit: `Ship ${counted(orders.length, 'order')}`,
        values: { shown: orders.map(stateOf).join() },
        fields: [CARRIER, ...orders.map(tracking), { name: 'shown', kind: 'hidden' }],
        layout: (controls) =>
          card(
            undefined,
            controls(CARRIER, 'shown'),
            table(orders, [
              ...orderColumns(visit.format).slice(0, 2),
              ['Items', (order) => openItems(order).map(unitsText).join('; ')],
              ['Tracking number', (order) => controls(tracking(order))],
            ]),
            paragraph('Each customer gets a mail.'),
          ),
        run: (_, { values, key }) => {
          const parcelOf = (order: OrderDto): NewOrderShipmentDto => {
            const { carrier } = validate(NewOrderShipmentDto, { carrier: values.carrier });
            const parcel = { carrier, trackingNumber: values[tracking(order).name] };
            return validate(NewOrderShipmentDto, parcel, { prefix: `${order.id}.` });
          };
          // A typing error in one row ships none.
          orders.forEach(parcelOf);
          return forEach(orders, 'Shipped', (order) => {
            if (!String(values.shown).includes(stateOf(order))) throw new OrderChanged();
            return this.shipmentsService.create(visit.user, order.id, parcelOf(order), `${key}-${order.id}`);
          });
        },
      });
    return {
      title: `Ship ${counted(orders.length, 'order')}`,
      back: BACK,
      body: html`${leftOut(all, orders, 'as unpaid, disputed or with nothing left to ship')}${form}`,
    };
  }

  private async selected(visit: Visit): Promise<OrderDto[]> {
    const ids = selectedIds(visit);
    if (ids.length === 0) return [];
    // These pages show the orders, which the right to pay or ship does not allow by itself.
    assertAccess(visit.user, 'orders:read');
    const records = await this.ordersService.readMany(ids);
    const orders = [...records.values()].map((order) => this.ordersService.view(order, 'staff'));
    return orders.sort((a, b) => Number(a.number) - Number(b.number));
  }
}

const OrderChanged = defineError(409, 'page_changed', 'It has changed since the page showed it.');

const stateOf = (order: OrderDto): string => `${order.id}:${sumOf(openItems(order).map(({ quantity }) => quantity))};`;

/** A page that showed other orders or totals no longer finds its form. */
function formName(shown: unknown): string {
  return `pay-${createHash('sha256').update(JSON.stringify(shown)).digest('hex').slice(0, 16)}`;
}

function leftOut(all: OrderDto[], taken: OrderDto[], why: string): Html | false {
  const numbers = all.filter((order) => !taken.includes(order)).map(({ number }) => `#${number}`);
  return numbers.length > 0 && html`<p class="notice wait">Left out, ${why}: ${numbers.join(', ')}.</p>`;
}

/** Each variant once, with its units in all the orders, by SKU. */
function pickList(orders: OrderDto[]): (SlipItem & { numbers: Set<string> })[] {
  const picks = new Map<string, SlipItem & { numbers: Set<string> }>();
  for (const order of orders) {
    for (const item of openItems(order)) {
      const pick = picks.get(item.variantId) ?? { ...item, quantity: 0, numbers: new Set<string>() };
      pick.quantity += item.quantity;
      pick.numbers.add(`#${order.number}`);
      picks.set(item.variantId, pick);
    }
  }
  return [...picks.values()].sort((a, b) => (a.sku ?? a.name).localeCompare(b.sku ?? b.name, 'en', { numeric: true }));
}

/** One order that is refused does not hold up the others. */
async function forEach(
  orders: OrderDto[],
  done: string,
  work: (order: OrderDto) => Promise<unknown>,
): Promise<PageRedirect> {
  const refused: string[] = [];
  for (const order of orders) {
    try {
      await work(order);
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      refused.push(`#${order.number}: ${error.message}`);
    }
  }
  const notice = `${done}: ${counted(orders.length - refused.length, 'order')}.`;
  return { to: `${LIST}?status=paid`, notice, warning: refused.join(' ') || undefined };
}
