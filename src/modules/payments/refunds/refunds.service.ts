import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import { formatMoney } from '#core/common/money.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import type { LockedOrder } from '#modules/orders/order-record.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import { OrderErased } from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import type { Payment } from '../payment.entity.js';
import { RefundAmountChanged, RefundRefused, RefundTooLarge } from '../payments.errors.js';
import { PaymentsRepository } from '../payments.repository.js';
import { MANUAL } from '../providers/manual.provider.js';
import { PaymentProviders } from '../providers/payment-providers.js';
import { hasNotFailed } from './owed-amounts.js';
import { RefundBookingsService, type RefundDetails } from './refund-bookings.service.js';
import { type RefundedOrder, taxesOf } from './refund-plan.js';
import { type PricedRefund, priceRefund } from './refund-request.js';
import { RefundSenderService } from './refund-sender.service.js';
import { toRefundDto, toRefundQuoteDto } from './refund-view.js';
import type { Refund } from './refund.entity.js';
import type { NewRefundDto, RefundDto, RefundQuery, RefundQuoteDto } from './refunds.dto.js';
import { RefundsRepository } from './refunds.repository.js';

type Cause = Pick<RefundDetails, 'reason' | 'userId' | 'provisional' | 'returnId'>;

/** The request that makes a refund sends it too. Its job is for when that does not get through. */
const JOB_DELAY_SECONDS = 15;

/** What staff and other modules ask of refunds. The order's lock keeps their sum within what was paid. */
@Injectable()
export class RefundsService {
  constructor(
    private readonly refundsRepository: RefundsRepository,
    private readonly paymentsRepository: PaymentsRepository,
    private readonly paymentProviders: PaymentProviders,
    private readonly refundBookingsService: RefundBookingsService,
    private readonly refundSenderService: RefundSenderService,
    private readonly ordersService: OrdersService,
    private readonly orderChangesService: OrderChangesService,
    private readonly idempotencyService: IdempotencyService,
  ) {}

  async get(id: string): Promise<RefundDto> {
    return toRefundDto(await this.find(id));
  }

  async list(query: RefundQuery): Promise<Page<RefundDto>> {
    return mapPage(await this.refundsRepository.list(query), toRefundDto);
  }

  /** What `create` would refund. It changes nothing. */
  async quote(orderId: string, request: NewRefundDto): Promise<RefundQuoteDto> {
    const order = await this.ordersService.read(orderId);
    const payment = await this.paymentFor(order, request);
    const { plan, amount } = (await this.price(order, payment, request)) ?? nothingLeft();
    return toRefundQuoteDto({ ...plan, amount, currency: payment.currency, taxes: taxesOf(order, plan) });
  }

  async create(
    caller: Pick<Caller, 'id'> | undefined,
    orderId: string,
    request: NewRefundDto,
    key?: string,
  ): Promise<RefundDto> {
    const call = { scope: `refunds ${caller?.id ?? orderId}`, key, request: { orderId, ...request } };
    let madeId: string | undefined;
    const { id } = await this.idempotencyService.run(call, async () => {
      const order = await this.orderChangesService.lock(orderId);
      const payment = await this.paymentFor(order, request);
      const reason = payment.accepted ? 'requested' : 'payment_not_accepted';
      const refund =
        (await this.add(order, payment, request, { reason, userId: caller?.id ?? null, provisional: true })) ??
        nothingLeft();
      this.refundSenderService.sendLater(refund, JOB_DELAY_SECONDS);
      madeId = refund.id;
      return { id: refund.id };
    });

    await this.refundSenderService.sendNow(id);
    const refund = await this.find(id);
    const why = refund.failure ?? 'it gave no reason';
    if (refund.undone) throw new RefundRefused(`The provider refused the refund: ${why}`);
    if (refund.status === 'failed' && id !== madeId)
      throw new RefundRefused(`The refund under this key has failed, and its money is owed: ${why}`);
    return toRefundDto(refund);
  }

  /** As `create`, but a job sends it, so it may lie in a larger unit of work. Its units stay off the order if it fails. */
  async queue(order: LockedOrder, request: NewRefundDto, userId: string | null): Promise<RefundDto> {
    const payment = await this.paymentFor(order, request);
    const reason = payment.accepted ? 'requested' : 'payment_not_accepted';
    const refund = (await this.add(order, payment, request, { reason, userId })) ?? nothingLeft();
    this.refundSenderService.sendLater(refund);
    return this.get(refund.id);
  }

  /** Refunds units that a return has just brought back, and gives the refund's id. Call `send` after the commit. */
  async refundReturn(
    order: LockedOrder,
    request: NewRefundDto,
    cause: { returnId: string; userId: string | null },
  ): Promise<string | null> {
    const refund = await this.add(order, await this.paymentFor(order), request, { ...cause, reason: 'requested' });
    if (refund) this.refundSenderService.sendLater(refund, JOB_DELAY_SECONDS);
    return refund?.id ?? null;
  }

  send(id: string): Promise<void> {
    return this.refundSenderService.sendNow(id);
  }

  /** Makes final the order's refunds that still wait for a first answer, before a change that counts on their units. */
  async confirmAll(order: LockedOrder): Promise<void> {
    for (const refund of await this.refundsRepository.provisionalOf(order.id))
      await this.refundBookingsService.confirm(order, refund);
  }

  /** Refunds what is left of a cancelled order, if it was paid. It does so once, even if that refund fails. */
  async refundCancelled(order: LockedOrder, userId: string | null): Promise<void> {
    if (order.paidTotal === null) return;
    // What is left does not include these, so their money must be owed if they are refused.
    await this.confirmAll(order);
    const payment = await this.paymentFor(order);
    if ((await this.refundsRepository.allOf(payment)).some(({ reason }) => reason === 'order_cancelled')) return;
    const refund = await this.add(order, payment, {}, { reason: 'order_cancelled', userId });
    if (refund) this.refundSenderService.sendLater(refund);
  }

  /** Refunds a payment that its order could not take. */
  async sendBack(order: LockedOrder, payment: Payment): Promise<void> {
    const refund = await this.add(order, payment, {}, { reason: 'payment_not_accepted', userId: null });
    if (refund) this.refundSenderService.sendLater(refund);
  }

  @Subscribe('refunds.erase', OrderErased)
  onOrderErased({ data }: DomainEvent): Promise<void> {
    return this.refundsRepository.eraseNotes(data.id);
  }

  private async find(id: string): Promise<Refund> {
    return found(await this.refundsRepository.find(id), 'refund');
  }

  private async paymentFor({ id }: { id: string }, { paymentId }: NewRefundDto = {}): Promise<Payment> {
    const payments = await this.paymentsRepository.allOf(id);
    const payment = payments.find((one) =>
      paymentId ? one.id === paymentId && one.status === 'succeeded' : one.accepted,
    );
    if (!payment) throw new InvalidTransition('There is no such payment of this order to refund.');
    return payment;
  }

  private async price(
    order: RefundedOrder,
    payment: Payment,
    request: NewRefundDto,
    returned = false,
  ): Promise<PricedRefund | undefined> {
    const earlier = (await this.refundsRepository.allOf(payment)).filter(hasNotFailed);
    const payable = (amount: number): number =>
      this.paymentProviders.payable(payment.provider, amount, payment.currency);
    return priceRefund({ order, payment, earlier, payable }, request, returned);
  }

  /** Gives nothing when nothing is left. */
  private async add(
    order: LockedOrder,
    payment: Payment,
    request: NewRefundDto,
    cause: Cause,
  ): Promise<Refund | undefined> {
    const priced = await this.price(order, payment, request, cause.returnId !== undefined);
    if (!priced) return undefined;
    const { restock, note = null, manual, expectedAmount = priced.amount } = request;
    if (expectedAmount !== priced.amount)
      throw RefundAmountChanged.at(
        'expectedAmount',
        `The refund would now be ${formatMoney(priced.amount, payment.currency)}.`,
      );
    const provider = manual || priced.amount === 0 ? MANUAL : payment.provider;
    return this.refundBookingsService.add(order, payment, priced.plan, {
      ...cause,
      provider,
      amount: priced.amount,
      restock,
      note,
    });
  }
}

function nothingLeft(): never {
  throw new RefundTooLarge('Nothing of this is left to refund.');
}
