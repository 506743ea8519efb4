import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { formatMoney } from '#core/common/money.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Writer } from '#core/validation/custom-fields/custom-field.js';
import { onVariantDeleted } from '#modules/orders/checkout/cart.js';
import { assertExpectedTotal } from '#modules/orders/checkout/new-order.js';
import { OrderChecks } from '#modules/orders/checkout/order-check.js';
import { AdoptOrder } from '#modules/orders/guests/adoption.service.js';
import { type OrderChange, OrderChangesService } from '#modules/orders/order-changes.service.js';
import type { LockedOrder, OrderRecord } from '#modules/orders/order-record.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { OrderUpdated } from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ReservationsService } from '#modules/orders/reservations.service.js';
import { PaymentUnderWay } from '#modules/payments/payments.errors.js';
import { SettlementService } from '#modules/payments/settlement.service.js';
import { PricingService } from '#modules/pricing/pricing.service.js';
import type { SourceAnswers } from '#modules/pricing/sources/pricing-sources.js';
import { type Correction, correctionOf, withVariants } from './correction-rules.js';
import type { OrderChanges, OrderChangesDto } from './corrections.dto.js';
import { type Repriced, RepricingService } from './repricing.service.js';

/** The fields whose change the plugins' checks may refuse. */
const CHECKED = ['items', 'shippingAddress', 'shippingMethodId', 'discountCode'];

/** Lets staff correct an order that was placed wrongly. */
@Injectable()
export class CorrectionsService {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderChangesService: OrderChangesService,
    private readonly repricingService: RepricingService,
    private readonly reservationsService: ReservationsService,
    private readonly pricingService: PricingService,
    private readonly settlementService: SettlementService,
    private readonly orderChecks: OrderChecks,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async correct(
    caller: Pick<Caller, 'id'> | undefined,
    id: string,
    request: OrderChangesDto,
    writer: Writer = 'staff',
  ): Promise<OrderDto> {
    // Tried without the lock first: to ask the sources, and so that a refusal leaves the customer's payment page open.
    const answers: SourceAnswers = new Map();
    const seen = await this.ordersService.read(id);
    const changes = withVariants(seen, request);
    const trial = await this.check(seen, changes, writer, answers);
    if (trial.repriced && needsNewPayment(seen, trial.repriced, changes)) await this.settlementService.closePages(id);

    const correcting = this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(id);
      const { details, fields, repriced } = await this.check(order, changes, writer, answers);
      if (fields.length === 0) return this.ordersService.view(order, 'staff');

      const totalBefore = order.total;
      const amounts = repriced && (await this.applyPrices(order, repriced, changes, caller?.id ?? null));
      await this.orderChangesService.save(order, {
        ...details,
        ...amounts,
        ...(details.email && this.readdress(order)),
      });

      if (fields.some((field) => CHECKED.includes(field))) await this.orderChecks.run(order, 'correction');

      const data = { id, details: { fields: order.total === totalBefore ? fields : [...fields, 'total'] } };
      const happening = { text: describeCorrection(fields, totalBefore, order), userId: caller?.id };
      await this.orderChangesService.record(order, OrderUpdated, data, happening);
      return this.ordersService.view(order, 'staff');
    });
    return correcting.catch(onVariantDeleted);
  }

  private async check(
    order: Readonly<OrderRecord>,
    changes: OrderChanges,
    writer: Writer,
    answers: SourceAnswers,
  ): Promise<Correction & { repriced?: Repriced }> {
    const customFields = this.customFieldRegistry.merge('order', order.customFields, changes.customFields, writer);
    const correction = correctionOf(order, { ...changes, customFields }, this.repricingService.place);
    if (correction.moves && changes.shippingAddress && order.paidTotal !== null)
      await this.repricingService.assertSameTax(order, changes.shippingAddress, answers);
    const repriced = correction.reprices ? await this.repricingService.reprice(order, changes, answers) : undefined;
    assertExpectedTotal(changes, repriced?.totals.total ?? order.total, order.currency);
    return { ...correction, repriced };
  }

  /** A guest's order belongs to whoever has its address, so with another address it looks for its account anew. */
  private readdress({ id, customerId, history }: LockedOrder): OrderChange {
    if (customerId !== null && history[0]?.userId !== null) return { emailCorrected: true };
    this.jobs.add(AdoptOrder, { id });
    return { customerId: null };
  }

  /** Swaps the order's discount, stock and lines for the new ones, and gives its new amounts. */
  private async applyPrices(
    order: LockedOrder,
    repriced: Repriced,
    changes: OrderChanges,
    userId: string | null,
  ): Promise<OrderChange> {
    if (needsNewPayment(order, repriced, changes) && (await this.settlementService.closeUnsent(order)).length > 0)
      throw new PaymentUnderWay();
    const { totals, uses } = repriced;
    await this.pricingService.changeUses(order, order, uses);
    const reservation = { items: changes.items ?? [], userId, held: order.lines };
    const lines = await this.reservationsService.reserve({ ...order, lines: repriced.lines }, reservation);
    await this.orderChangesService.replaceLines(order, lines);
    return { ...totals, ...uses };
  }
}

/** A payment that was started is for other goods or another amount. */
function needsNewPayment({ total }: Readonly<OrderRecord>, { totals }: Repriced, { items }: OrderChanges): boolean {
  return items !== undefined || totals.total !== total;
}

const FIELD_WORDS: Record<string, string> = {
  email: 'e-mail address',
  shippingAddress: 'shipping address',
  billingAddress: 'billing address',
  note: "buyer's note",
  shippingMethodId: 'shipping method',
  discountCode: 'discount code',
  customFields: 'custom fields',
};

function describeCorrection(fields: string[], totalBefore: number, { total, currency }: LockedOrder): string {
  const corrected = `Corrected the ${new Intl.ListFormat('en').format(fields.map((field) => FIELD_WORDS[field] ?? field))}.`;
  if (total === totalBefore) return corrected;
  return `${corrected} The total went from ${formatMoney(totalBefore, currency)} to ${formatMoney(total, currency)}.`;
}
