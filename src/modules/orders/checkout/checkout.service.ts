import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import type { Caller } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { fault, invalid, Unauthenticated } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { together } from '#core/database/together.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { type Limit, RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { Events } from '#core/messaging/events/events.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { Metrics } from '#core/telemetry/metrics.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { price, type Priced } from '#modules/pricing/price.js';
import { type Buyer, PricingService } from '#modules/pricing/pricing.service.js';
import { EmailNotVerified } from '#modules/users/users.errors.js';
import { AdoptOrder } from '../guests/adoption.service.js';
import { OrderTokens } from '../guests/order-tokens.js';
import type { OrderDto, PlacedOrderDto, QuoteDto } from '../orders.dto.js';
import { NotForSale, PriceChanged, TooManyUnpaidOrders } from '../orders.errors.js';
import { OrderPlaced } from '../orders.events.js';
import type { NewOrderDto, QuoteRequestDto } from './cart.dto.js';
import { assertWithinLimit, type CartLine, linesOf, shortage, toLineDto } from './cart.js';
import { CheckoutRepository, type CodeOwner } from './checkout.repository.js';
import { scopeOf } from './key-scope.js';

type PricedCart = Priced<CartLine> & { discountId: string | null };

/** Each sends a mail to an address that no one has verified. */
const GUEST_ORDERS: Limit = { name: 'guest orders', tries: 60, seconds: 600 };

const onVariantDeleted = onConstraint({
  order_lines_variant_id_fkey: () => NotForSale.at('items', 'An item was deleted while the order was being placed.'),
});

/** From a cart to an order. docs/transactions.md explains the order of the steps. */
@Injectable()
export class CheckoutService {
  private readonly placed: Counter;

  constructor(
    private readonly checkoutRepository: CheckoutRepository,
    private readonly variantsService: VariantsService,
    private readonly stockService: StockService,
    private readonly pricingService: PricingService,
    private readonly orderTokens: OrderTokens,
    private readonly idempotencyService: IdempotencyService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly events: Events,
    private readonly jobs: Jobs,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
    metrics: Metrics,
  ) {
    this.placed = metrics.counter('orders_placed_total', 'Orders that were accepted');
  }

  async quote(caller: Caller | undefined, request: QuoteRequestDto): Promise<QuoteDto> {
    // Not by a guest's address, or a quote would tell anyone who has used a code.
    const { lines, totals, shippingMethods } = await this.price(
      request,
      caller && { customerId: caller.id, email: caller.email },
    );
    return { currency: this.settings.STORE_CURRENCY, items: lines.map(toLineDto), ...totals, shippingMethods };
  }

  async place(caller: Caller | undefined, request: NewOrderDto, key: string | undefined): Promise<PlacedOrderDto> {
    const buyer = caller ? { customerId: caller.id, email: caller.email } : await this.admitGuest(request);
    const placing = this.unitOfWork.run(async () => {
      const claiming = this.idempotencyService.claim<OrderDto>(scopeOf(buyer), key, request);
      // Begun at once, to share the claim's round trip. A repeat has no use for its outcome.
      const pricing = this.price(request, buyer);
      pricing.catch(() => undefined);
      const claim = await claiming;
      if (claim.earlier) return claim.earlier;
      if (caller && this.settings.ORDERS_NEED_VERIFIED_EMAIL && !caller.emailVerified) throw new EmailNotVerified();

      const { order, discountId } = await this.write(buyer, request, pricing);
      await together(claim.remember(order), this.reserve(order, discountId, buyer, request));
      this.events.publish(OrderPlaced, { id: order.id });
      this.unitOfWork.afterCommit(() => {
        this.placed.inc();
      });
      if (!caller) this.jobs.add(AdoptOrder, { id: order.id });

      return order;
    });
    const order = await placing.catch(onVariantDeleted);
    // Added here, so that the stored answer does not hold it.
    return caller ? order : { ...order, token: this.orderTokens.of(order.id) };
  }

  private async reserve(order: OrderDto, discountId: string | null, buyer: Buyer, request: NewOrderDto): Promise<void> {
    if (discountId) await this.pricingService.takeUse(discountId, order.id, buyer);
    const sale = { orderId: order.id, orderNumber: order.number, userId: buyer.customerId };
    const left = await this.stockService.take(order.items, sale);
    if (left.size > 0) throw shortage(request.items, left);
  }

  private async admitGuest({ email }: NewOrderDto): Promise<Buyer> {
    if (!this.settings.GUEST_ORDERS) throw new Unauthenticated('This store takes no orders from guests. Sign in.');
    if (email === undefined) throw invalid(fault('email', 'required', 'is required without a sign-in'));
    await this.rateLimits.count(GUEST_ORDERS, this.requestContext.network);
    return { customerId: null, email };
  }

  private async price(request: QuoteRequestDto, buyer: Buyer | undefined): Promise<PricedCart> {
    const [lines, terms] = await together(
      this.variantsService
        .offers(request.items.map((item) => item.variantId))
        .then((offers) => linesOf(request.items, offers)),
      this.pricingService.termsFor(request.shippingAddress?.country, request.discountCode, buyer),
    );
    const priced = price(lines, terms, request);
    assertWithinLimit(priced.totals.total);
    return { ...priced, discountId: terms.discountId };
  }

  private async write(
    buyer: Buyer,
    request: NewOrderDto,
    pricing: Promise<PricedCart>,
  ): Promise<{ order: OrderDto; discountId: string | null }> {
    const { customerId } = buyer;
    const guestNetwork = customerId ? null : this.orderTokens.ofNetwork(this.requestContext.network);
    await this.refuseHoarding(customerId ? { customerId } : { guestNetwork: guestNetwork ?? '' });
    const { lines, totals, discountId } = await pricing;
    if ((request.expectedTotal ?? totals.total) !== totals.total) {
      throw PriceChanged.at('expectedTotal', `The total is now ${totals.total}.`);
    }
    const now = Date.now();
    const placedAt = new Date(now).toISOString();
    const order = await this.checkoutRepository.insert(
      {
        status: 'pending',
        ...buyer,
        currency: this.settings.STORE_CURRENCY,
        items: lines.map(toLineDto),
        ...totals,
        refundedTotal: 0,
        shippingAddress: request.shippingAddress,
        carrier: null,
        trackingNumber: null,
        placedAt,
        expiresAt: new Date(now + this.settings.ORDER_HOLD_SECONDS * 1000).toISOString(),
        history: [{ status: 'pending', at: placedAt, userId: customerId, note: null }],
      },
      { lines, discountId, guestNetwork },
    );
    return { order, discountId };
  }

  private async refuseHoarding(holder: CodeOwner): Promise<void> {
    if (!this.settings.RATE_LIMIT) return;
    const { count, secondsLeft } = await this.checkoutRepository.lockAndCountUnpaid(holder);
    if (count < this.settings.MAX_UNPAID_ORDERS) return;
    const refusal = new TooManyUnpaidOrders(`You have ${count} unpaid orders. Pay or cancel one first.`);
    throw Object.assign(refusal, { retryAfter: Math.max(1, secondsLeft) });
  }
}
