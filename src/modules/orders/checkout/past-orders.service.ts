import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { price } from '#modules/pricing/price.js';
import { saleOf, THE_STORE } from '../order-steps.service.js';
import type { OrderDto, OrderStepDto } from '../orders.dto.js';
import type { NewOrderDto } from './cart.dto.js';
import { linesOf, toLineDto } from './cart.js';
import { CheckoutRepository } from './checkout.repository.js';

/** Writes orders that have already run their course, for the demo store. They take stock, and tell no one. */
@Injectable()
export class PastOrdersService {
  constructor(
    private readonly checkoutRepository: CheckoutRepository,
    private readonly variantsService: VariantsService,
    private readonly stockService: StockService,
    private readonly settings: Settings,
  ) {}

  /** Call it in a unit of work. `steps` start with `pending`, and end beyond it. */
  async add(request: NewOrderDto & { email: string }, steps: Pick<OrderStepDto, 'status' | 'at'>[]): Promise<OrderDto> {
    const { STORE_CURRENCY: currency, PRICES_INCLUDE_TAX: pricesIncludeTax } = this.settings;
    const goods = linesOf(
      request.items,
      await this.variantsService.offers(request.items.map((item) => item.variantId)),
    );
    const { lines, totals } = price(goods, { rates: [], methods: [], discount: null, pricesIncludeTax }, request);
    const { email, shippingAddress } = request;
    const order = await this.checkoutRepository.insert(
      {
        ...{ ...totals, currency, email, shippingAddress, items: lines.map(toLineDto), refundedTotal: 0 },
        ...{ customerId: null, carrier: null, trackingNumber: null, expiresAt: null },
        status: found(steps.at(-1), 'step').status,
        placedAt: found(steps[0], 'step').at,
        history: steps.map((step) => ({ ...step, userId: null, note: null })),
      },
      { lines, discountId: null, guestNetwork: null },
    );
    await this.stockService.take(order.items, saleOf(order, THE_STORE));
    return order;
  }
}
