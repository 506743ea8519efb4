import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { LineItemDto } from '#modules/orders/order-lines.dto.js';
import { titleOf } from '#modules/orders/order-text.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { postalAddress } from '#web/kit/order-parts.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, facts, prose, table } from '#web/kit/widgets.js';
import { backTo } from './order-fields.js';

@Injectable()
export class PackingSlipPage {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly shipmentsService: ShipmentsService,
    private readonly settings: Settings,
  ) {}

  @WebPage('/admin/orders/:id/packing-slip', 'orders:read')
  async show(visit: Visit): Promise<View> {
    const order = await this.ordersService.get({ caller: visit.user }, visit.id());
    const contents = table(
      await this.contentsOf(order, visit.param('shipment')),
      [
        ['Item', titleOf],
        ['SKU', (item) => item.sku],
        ['Quantity', (item) => item.quantity, 'number'],
      ],
      'Nothing is left to ship.',
    );
    const about = facts([
      ['From', this.settings.store.name],
      ['Ordered', visit.format.time(order.placedAt)],
      order.shippingMethod !== null && ['Shipping', order.shippingMethod.name],
      order.note !== null && ['Note', prose(order.note)],
    ]);
    return {
      title: `Packing slip for order ${order.number}`,
      back: backTo(order),
      actions: html`<button class="primary" data-print>Print</button>`,
      body: html`<div class="pair">
          ${card('Ships to', postalAddress(order.shippingAddress))}${card('Order', about)}
        </div>
        ${card('Contents', contents)}`,
    };
  }

  /** The named parcel. Without one, what is still to ship, or else the latest parcel. */
  private async contentsOf(order: OrderDto, shipmentId: string | undefined): Promise<Omit<LineItemDto, 'lineId'>[]> {
    const open = order.items.map((line) => ({ ...line, quantity: line.openQuantity })).filter((line) => line.quantity);
    if (!shipmentId && open.length > 0) return open;
    const shipments = await this.shipmentsService.allOf(await this.ordersService.read(order.id));
    if (!shipmentId) return shipments.at(-1)?.items ?? [];
    return found(
      shipments.find(({ id }) => id === shipmentId),
      'shipment',
    ).items;
  }
}
