import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { price } from '#modules/pricing/price.js';
import { type OrderRecord, THE_STORE } from '../order-record.js';
import { deriveState, type OrderStatus } from '../order-state.js';
import type { OrderStepDto } from '../orders.dto.js';
import { ReservationsService } from '../reservations.service.js';
import type { NewOrderDto } from './cart.dto.js';
import { linesOf, toLineRecords } from './cart.js';
import { CheckoutRepository } from './checkout.repository.js';
import { newOrder } from './new-order.js';

/** Writes orders that have already run their course, for the demo store. They take stock, and tell no one. */
@Injectable()
export class PastOrdersService {
  constructor(
    private readonly checkoutRepository: CheckoutRepository,
    private readonly variantsService: VariantsService,
    private readonly reservationsService: ReservationsService,
    private readonly settings: Settings,
  ) {}

  /** Call it in a unit of work. `steps` start with `pending` and `paid`, and may go on to `shipped` and `completed`. */
  async add(
    request: NewOrderDto & { email: string },
    steps: Pick<OrderStepDto, 'status' | 'at'>[],
  ): Promise<OrderRecord> {
    const { currency, pricesIncludeTax } = this.settings.store;
    const { items, email } = request;
    const goods = linesOf(items, await this.variantsService.offers(items.map((item) => item.variantId)), currency);
    const priced = price(goods, { rates: [], methods: [], discount: null, pricesIncludeTax, currency }, request);
    const cart = { ...priced, currency, lines: toLineRecords(priced), discountId: null };

    const reached = (status: OrderStatus): boolean => steps.some((step) => step.status === status);
    const facts = {
      lines: cart.lines.map((line) => ({ ...line, shippedQuantity: reached('shipped') ? line.quantity : 0 })),
      closedAs: reached('completed') ? ('completed' as const) : null,
      paidTotal: cart.totals.total,
      refundedTotal: 0,
    };
    const order = await this.checkoutRepository.insert(
      {
        ...newOrder(cart, request, { buyer: { customerId: null, email }, userId: null, holdSeconds: 0 }),
        ...{ ...facts, ...deriveState(facts), expiresAt: null },
        placedAt: found(steps[0], 'step').at,
        history: steps.map((step) => ({ ...step, ...THE_STORE })),
      },
      null,
    );
    await this.reservationsService.reserve(order, { items, userId: null });
    if (reached('shipped')) await this.reservationsService.ship(order, order.lines, THE_STORE);
    return order;
  }
}
