import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { assertReturnUrl } from '#core/config/return-urls.js';
import { Settings } from '#core/config/settings.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService, type RepeatableCall } from '#core/http/idempotency/idempotency.service.js';
import { OrderTokens } from '#modules/orders/guests/order-tokens.js';
import type { Viewer } from '#modules/orders/guests/viewer.js';
import { orderCall } from '#modules/orders/order-call.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { actorOf, type LockedOrder, type OrderRecord, THE_STORE } from '#modules/orders/order-record.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { assertStatus, InvalidTransition } from '#modules/orders/orders.errors.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { isLive, type Payment } from './payment.entity.js';
import type {
  NewPaymentDto,
  PaymentDto,
  PaymentProvidersDto,
  PaymentQuery,
  RecordedPaymentDto,
} from './payments.dto.js';
import { PaymentRefused } from './payments.errors.js';
import { PaymentStarted } from './payments.events.js';
import { PaymentsRepository } from './payments.repository.js';
import { MANUAL } from './providers/manual.provider.js';
import type { ProviderOrder } from './providers/payment-provider.js';
import { PaymentProviders } from './providers/payment-providers.js';
import { SettlementService } from './settlement.service.js';

interface Attempt {
  payment: Payment;
  order: ProviderOrder;
  isNew: boolean;
}

/** What customers and admins ask for. docs/payments.md has the steps, and what follows a crash between them. */
@Injectable()
export class PaymentsService {
  constructor(
    private readonly paymentsRepository: PaymentsRepository,
    private readonly paymentProviders: PaymentProviders,
    private readonly settlementService: SettlementService,
    private readonly ordersService: OrdersService,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly orderTokens: OrderTokens,
    private readonly idempotencyService: IdempotencyService,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  offered(): PaymentProvidersDto {
    const providers = this.paymentProviders.offered;
    return { providers, labels: Object.fromEntries(providers.map((name) => [name, this.labelOf(name)])) };
  }

  labelOf(provider: string): string {
    return this.paymentProviders.labelOf(provider);
  }

  /** How to pay an order by transfer, where the store takes one. */
  instructionsFor(order: ProviderOrder): string | undefined {
    const takesTransfers = order.total > 0 && this.paymentProviders.offered.includes(MANUAL);
    return takesTransfers ? this.paymentProviders.instructions(MANUAL, order) : undefined;
  }

  /** For code that acts for no caller. */
  async read(id: string): Promise<PaymentDto> {
    const payment = found(await this.paymentsRepository.find(id), 'payment');
    return this.toDto(payment, await this.ordersService.read(payment.orderId));
  }

  /** Until when the order is held once a transfer is started, if that is later than now planned. */
  transferDeadline({ placedAt, expiresAt }: Pick<OrderRecord, 'placedAt' | 'expiresAt'>): Date | undefined {
    const until = Date.parse(placedAt) + (this.settings.store.transferHoldSeconds ?? 0) * 1000;
    return until > Date.parse(expiresAt ?? '') ? new Date(until) : undefined;
  }

  async list(viewer: Viewer, orderId: string, query: PaymentQuery): Promise<Page<PaymentDto>> {
    const order = await this.ordersService.readFor(viewer, orderId);
    return mapPage(await this.paymentsRepository.list(orderId, query), (payment) => this.toDto(payment, order));
  }

  async start(viewer: Viewer, orderId: string, request: NewPaymentDto, key?: string): Promise<PaymentDto> {
    const { provider = this.paymentProviders.offered[0], returnUrl } = request;
    await this.ordersService.readFor(viewer, orderId, 'orders:pay');
    if (!this.paymentProviders.offered.includes(provider))
      throw invalid(fault('provider', 'invalid_choice', `must be one of ${this.paymentProviders.offered.join(', ')}`));
    if (returnUrl !== undefined) assertReturnUrl(returnUrl, this.settings.RETURN_URLS);
    const next = (): Promise<Attempt> => this.findOrAdd(orderId, provider, returnUrl && new URL(returnUrl).href);

    // An earlier try is taken up where it stands. If that has come to nothing, a new one follows.
    const first = await this.firstAttempt(orderCall('start payment', viewer, orderId, request, key), next);
    for (let attempt = first; ; attempt = await next()) {
      const { payment, order, isNew } = attempt;
      if (payment.status === 'succeeded') return this.toDto(payment, order);
      if (!isLive(payment)) continue;
      const back = payment.returnUrl ?? this.orderTokens.linkTo(orderId, { withToken: true });
      const update = await this.paymentProviders.call(payment.provider, (at) =>
        payment.status === 'starting' ? at.start(payment, order, back) : at.check(payment),
      );
      const now = await this.settlementService.applyUpdate(payment, update);
      if (isLive(now) || now.status === 'succeeded') return this.toDto(now, order);
      if (isNew)
        throw (
          update.refusal ??
          (update.status === 'failed'
            ? new PaymentRefused()
            : new InvalidTransition('The order no longer waits for a payment.'))
        );
    }
  }

  /** For the demo store's past: notes that a paid order's money came by transfer. */
  async addPast({ id: orderId, total: amount, currency, placedAt }: OrderRecord): Promise<void> {
    const createdAt = new Date(placedAt);
    await this.paymentsRepository.save({
      orderId,
      provider: MANUAL,
      status: 'succeeded',
      accepted: true,
      amount,
      currency,
      createdAt,
    });
  }

  /** Records money that was taken elsewhere. A repeat gives the order as it then stands. */
  async record(
    caller: Pick<Caller, 'id'> | undefined,
    orderId: string,
    request: RecordedPaymentDto,
    key?: string,
  ): Promise<OrderDto> {
    await this.idempotencyService.run(
      { scope: `payments ${caller?.id ?? orderId}`, key, request: { orderId, ...request } },
      async () => {
        const order = await this.orderChangesService.lock(orderId);
        const awaited = (await this.paymentsRepository.allOf(orderId)).find(
          (one) => one.provider === MANUAL && isLive(one),
        );
        const payment = awaited ?? (await this.add(order, MANUAL));
        const refusal = await this.settlementService.receive(order, payment, actorOf(caller, request));
        if (refusal && !request.refundIfLate)
          throw new DomainError(
            refusal.kind,
            `${refusal.message} To record the money and its refund, send refundIfLate.`,
            refusal.errors,
          );
        return { orderId };
      },
    );
    return this.ordersService.view(await this.ordersService.read(orderId), 'staff');
  }

  /** The payment that this key started before, or else the next one. */
  private async firstAttempt(call: RepeatableCall<object>, next: () => Promise<Attempt>): Promise<Attempt> {
    let made: Attempt | undefined;
    const { id } = await this.idempotencyService.run(call, async () => {
      made = await next();
      return { id: made.payment.id };
    });
    if (made) return made;
    const payment = found(await this.paymentsRepository.find(id), 'payment');
    return { payment, order: await this.ordersService.read(payment.orderId), isNew: false };
  }

  private findOrAdd(orderId: string, provider: string, returnUrl?: string): Promise<Attempt> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(orderId);
      assertStatus(order, 'pay', ['pending']);
      const live = (await this.paymentsRepository.allOf(orderId)).filter(isLive);
      const earlier = live.find((one) => one.status === 'processing') ?? live.find((one) => one.provider === provider);
      if (earlier) return { payment: earlier, order, isNew: false };
      if (Date.parse(order.expiresAt ?? '') <= Date.now())
        throw new InvalidTransition('The time to pay this order has run out.');

      const payment = await this.add(order, order.total > 0 ? provider : MANUAL, returnUrl);
      const deadline = provider === MANUAL && this.transferDeadline(order);
      if (deadline) await this.orderTransitionsService.holdUntil(order, deadline);
      if (order.total === 0) await this.settlementService.receive(order, payment, THE_STORE);
      else await this.settlementService.record(order, PaymentStarted, payment, 'was started');
      return { payment, order, isNew: true };
    });
  }

  private add({ id: orderId, total, currency }: LockedOrder, provider: string, returnUrl?: string): Promise<Payment> {
    const amount = this.paymentProviders.payable(provider, total, currency);
    return this.paymentsRepository.save({ orderId, provider, status: 'starting', amount, currency, returnUrl });
  }

  private toDto(payment: Payment, order: ProviderOrder): PaymentDto {
    const { id, orderId, provider, status, amount, currency, accepted, createdAt } = payment;
    const url = status === 'open' ? payment.url : null;
    const instructions = status === 'open' ? (this.paymentProviders.instructions(provider, order) ?? null) : null;
    const reference = payment.chargeReference;
    return { id, orderId, provider, status, amount, currency, accepted, url, instructions, reference, createdAt };
  }
}
