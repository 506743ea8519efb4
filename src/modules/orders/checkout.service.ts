import { Injectable } from '@nestjs/common';
import type { Caller } from '../../core/access/caller.js';
import { Settings } from '../../core/config/settings.js';
import { onConstraint } from '../../core/database/sql-errors.js';
import { UnitOfWork } from '../../core/database/unit-of-work.js';
import { Events } from '../../core/events/events.js';
import { IdempotencyService } from '../../core/idempotency/idempotency.service.js';
import { StockService } from '../catalog/stock/stock.service.js';
import { VariantsService } from '../catalog/variants/variants.service.js';
import { EmailNotVerified } from '../users/users.errors.js';
import type { NewOrderDto, QuoteRequestDto } from './cart.dto.js';
import { priceCart, shortage } from './cart.js';
import type { OrderDto, QuoteDto } from './orders.dto.js';
import { NotForSale, PriceChanged } from './orders.errors.js';
import { OrderPlaced } from './orders.events.js';
import { OrdersRepository } from './orders.repository.js';

const onVariantDeleted = onConstraint({
  order_lines_variant_id_fkey: () => NotForSale.at('items', 'An item was deleted while the order was being placed.'),
});

/** Whom an Idempotency-Key belongs to. */
export function scopeOf(customerId: string): string {
  return `orders ${customerId}`;
}

/** From a cart to an order. docs/transactions.md explains the order of the steps. */
@Injectable()
export class CheckoutService {
  constructor(
    private readonly orders: OrdersRepository,
    private readonly variants: VariantsService,
    private readonly stock: StockService,
    private readonly idempotency: IdempotencyService,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async quote({ items }: QuoteRequestDto): Promise<QuoteDto> {
    const offers = await this.variants.offers(items.map((item) => item.variantId));
    return priceCart(items, offers, this.settings.STORE_CURRENCY);
  }

  place(caller: Caller, request: NewOrderDto, key: string | undefined): Promise<OrderDto> {
    const placing = this.unitOfWork.run(async () => {
      const claim = await this.idempotency.claim<OrderDto>(scopeOf(caller.id), key, request);
      if (claim.earlier) return claim.earlier;
      if (this.settings.ORDERS_NEED_VERIFIED_EMAIL && !caller.emailVerified) throw new EmailNotVerified();

      const offers = await this.variants.offers(request.items.map((item) => item.variantId));
      const quote = priceCart(request.items, offers, this.settings.STORE_CURRENCY);
      if ((request.expectedTotal ?? quote.total) !== quote.total) {
        throw PriceChanged.at('expectedTotal', `The total is now ${quote.total}.`);
      }
      const placedAt = new Date().toISOString();
      const order = await this.orders.insert(
        {
          status: 'pending',
          customerId: caller.id,
          email: caller.email,
          ...quote,
          shippingAddress: request.shippingAddress,
          placedAt,
          history: [{ status: 'pending', at: placedAt, by: caller.id, note: null }],
        },
        offers,
      );
      await claim.remember(order);
      this.events.publish(OrderPlaced, { id: order.id });

      const left = await this.stock.take(order.items, {
        orderId: order.id,
        orderNumber: order.number,
        userId: caller.id,
      });
      if (left.size > 0) throw shortage(request.items, left);
      return order;
    });
    return placing.catch(onVariantDeleted);
  }
}
