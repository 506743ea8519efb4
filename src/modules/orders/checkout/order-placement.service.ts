import { Injectable } from '@nestjs/common';
import { Counter } from 'prom-client';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { Metrics } from '#core/telemetry/metrics.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import { NO_USES, PricingService } from '#modules/pricing/pricing.service.js';
import { AdoptOrder } from '../guests/adoption.service.js';
import type { OrderRecord } from '../order-record.js';
import { OrderPlaced, OrderPlacedByStaff } from '../orders.events.js';
import { OrdersRepository } from '../orders.repository.js';
import { ReservationsService } from '../reservations.service.js';
import type { PricedCart } from './cart-pricing.service.js';
import { type CartItemDto, NewOrderDto } from './cart.dto.js';
import { CheckoutRepository } from './checkout.repository.js';
import { newOrder, type Placing } from './new-order.js';

interface Placement extends Pick<Placing, 'buyer' | 'userId'> {
  byStaff: boolean;
  guestNetwork: string | null;
}

/** Writes a new order, with its discount's use and its stock. */
@Injectable()
export class OrderPlacementService {
  private readonly placed: Counter;

  constructor(
    private readonly checkoutRepository: CheckoutRepository,
    private readonly ordersRepository: OrdersRepository,
    private readonly pricingService: PricingService,
    private readonly reservationsService: ReservationsService,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly settings: Settings,
    private readonly events: Events,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
    metrics: Metrics,
  ) {
    this.placed = metrics.counter('orders_placed_total', 'Orders that were accepted');
  }

  insert(cart: PricedCart, request: NewOrderDto, { byStaff, guestNetwork, ...who }: Placement): Promise<OrderRecord> {
    const customFields = this.customFieldRegistry.merge(
      'order',
      {},
      request.customFields,
      byStaff ? 'staff' : 'customer',
    );
    const order = {
      ...newOrder(cart, request, { ...who, holdSeconds: this.settings.store.orderHoldSeconds }),
      customFields,
    };
    return this.checkoutRepository.insert(order, guestNetwork);
  }

  /** Takes the discount's use and the stock, or refuses. `items` are the request's. */
  async reserve(order: OrderRecord, items: CartItemDto[]): Promise<OrderRecord> {
    await this.pricingService.changeUses(order, NO_USES, order);
    const lines = await this.reservationsService.reserve(order, { items, userId: order.history[0]?.userId ?? null });

    // The cart was priced without a lock, so another order may have changed how many units are backordered.
    const changed = lines.filter((line, index) => line.backorderedQuantity !== order.lines[index]?.backorderedQuantity);
    if (changed.length > 0) await this.ordersRepository.update(order, changed);
    return { ...order, lines };
  }

  announce({ id, customerId }: OrderRecord, userId: string | null): void {
    this.events.publish(OrderPlaced, { id });
    if (userId !== customerId) this.events.publish(OrderPlacedByStaff, { id });
    if (customerId === null) this.jobs.add(AdoptOrder, { id });
    this.unitOfWork.afterCommit(() => {
      this.placed.inc();
    });
  }
}
