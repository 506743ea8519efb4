import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { fault, invalid } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { assertReturnUrl } from '#core/config/return-urls.js';
import { Settings } from '#core/config/settings.js';
import { mapPage, type Page, type PageQuery } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import type { Viewer } from '#modules/orders/guests/viewer.js';
import { OrderStepsService, THE_STORE } from '#modules/orders/order-steps.service.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { isLive, type Payment, type ProviderName } from './payment.entity.js';
import type { NewPaymentDto, PaymentDto, PaymentProvidersDto, RecordedPaymentDto } from './payments.dto.js';
import { PaymentsRepository } from './payments.repository.js';
import { ManualProvider } from './providers/manual.provider.js';
import { PaymentProviders } from './providers/payment-providers.js';
import { SettlementService } from './settlement.service.js';

/** What customers and admins ask for. docs/payments.md has the steps, and what follows a crash between them. */
@Injectable()
export class PaymentsService {
  constructor(
    private readonly paymentsRepository: PaymentsRepository,
    private readonly paymentProviders: PaymentProviders,
    private readonly manualProvider: ManualProvider,
    private readonly settlementService: SettlementService,
    private readonly ordersService: OrdersService,
    private readonly orderStepsService: OrderStepsService,
    private readonly idempotencyService: IdempotencyService,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  offered(): PaymentProvidersDto {
    return { providers: this.paymentProviders.offered };
  }

  /** How to pay an order by transfer, where the store takes one. */
  instructionsFor(order: OrderDto): string | undefined {
    return order.total > 0 && this.paymentProviders.offered.includes('manual')
      ? this.manualProvider.instructionsFor(order)
      : undefined;
  }

  async list(viewer: Viewer, orderId: string, query: PageQuery): Promise<Page<PaymentDto>> {
    const order = await this.ordersService.get(viewer, orderId);
    return mapPage(await this.paymentsRepository.list(orderId, query), (payment) => this.toDto(payment, order));
  }

  async start(
    viewer: Viewer,
    orderId: string,
    { provider = this.paymentProviders.offered[0], returnUrl }: NewPaymentDto,
  ): Promise<PaymentDto> {
    const order = await this.ordersService.get(viewer, orderId);
    if (!this.paymentProviders.offered.includes(provider))
      throw invalid(fault('provider', 'invalid_choice', 'is not switched on'));
    if (returnUrl !== undefined) assertReturnUrl(returnUrl, this.settings.RETURN_URLS);

    // An earlier try is taken up where it stands. If that has come to nothing, a new one follows.
    for (;;) {
      const { payment, isNew } = await this.findOrRecord(orderId, provider, returnUrl && new URL(returnUrl).href);
      if (!isLive(payment)) return this.toDto(payment, order);
      const at = this.paymentProviders.get(payment.provider);
      const news = await (payment.status === 'starting' ? at.start(payment, order) : at.check(payment));
      const now = await this.settlementService.hear(payment.id, news);
      if (now && (isLive(now) || now.status === 'succeeded')) return this.toDto(now, order);
      if (isNew) throw news.refusal ?? new InvalidTransition('The order no longer waits for a payment.');
    }
  }

  /** For the demo store's past: notes that a paid order's money came by transfer. */
  async addPast({ id: orderId, total: amount, currency, placedAt }: OrderDto): Promise<void> {
    const createdAt = new Date(placedAt);
    await this.paymentsRepository.save({
      orderId,
      provider: 'manual',
      status: 'succeeded',
      accepted: true,
      amount,
      currency,
      createdAt,
    });
  }

  /** Records money that was taken elsewhere. */
  record(caller: Caller, orderId: string, request: RecordedPaymentDto, key: string | undefined): Promise<OrderDto> {
    const { note, refundIfLate } = request;
    return this.unitOfWork.run(async () => {
      const claim = await this.idempotencyService.claim(`payments ${caller.id}`, key, { orderId, ...request });
      if (claim.earlier) return this.ordersService.read(orderId);
      await claim.remember({ orderId });
      const order = await this.orderStepsService.lock(orderId);
      const awaited = (await this.paymentsRepository.allOf(orderId)).find(
        (one) => one.provider === 'manual' && isLive(one),
      );
      const payment = awaited ?? (await this.add(order, 'manual'));
      const refusal = await this.settlementService.receive(order, payment, { userId: caller.id, note: note ?? null });
      if (refusal && !refundIfLate) {
        throw new DomainError(
          refusal.kind,
          `${refusal.message} To record the money and its refund, send refundIfLate.`,
          refusal.errors,
        );
      }
      return this.ordersService.read(orderId);
    });
  }

  private findOrRecord(
    orderId: string,
    provider: ProviderName,
    returnUrl?: string,
  ): Promise<{ payment: Payment; isNew: boolean }> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderStepsService.lock(orderId);
      if (order.status !== 'pending') throw new InvalidTransition(`You cannot pay an order that is ${order.status}.`);
      const live = (await this.paymentsRepository.allOf(orderId)).filter(isLive);
      const earlier = live.find((one) => one.status === 'processing') ?? live.find((one) => one.provider === provider);
      if (earlier) return { payment: earlier, isNew: false };
      if (Date.parse(order.expiresAt ?? '') <= Date.now())
        throw new InvalidTransition('The time to pay this order has run out.');

      const payment = await this.add(order, order.total > 0 ? provider : 'manual', returnUrl);
      if (order.total === 0) await this.settlementService.receive(order, payment, THE_STORE);
      return { payment, isNew: true };
    });
  }

  private add(
    { id: orderId, total, currency }: OrderDto,
    provider: ProviderName,
    returnUrl?: string,
  ): Promise<Payment> {
    const amount = this.paymentProviders.payable(provider, total, currency);
    return this.paymentsRepository.save({ orderId, provider, status: 'starting', amount, currency, returnUrl });
  }

  private toDto(payment: Payment, order: OrderDto): PaymentDto {
    const {
      id,
      orderId,
      provider,
      status,
      amount,
      currency,
      accepted,
      chargeReference: reference,
      createdAt,
    } = payment;
    const url = status === 'open' ? payment.url : null;
    const instructions = status === 'open' && provider === 'manual' ? this.manualProvider.instructionsFor(order) : null;
    return { id, orderId, provider, status, amount, currency, accepted, url, instructions, reference, createdAt };
  }
}
