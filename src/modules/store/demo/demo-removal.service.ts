import { Injectable } from '@nestjs/common';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { onStillReferenced } from '#core/database/sql-errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { type LockedOrder, THE_STORE } from '#modules/orders/order-record.js';
import { hasOpenUnits, openUnits } from '#modules/orders/order-state.js';
import { ReservationsService } from '#modules/orders/reservations.service.js';
import { DemoInUse } from '../store.errors.js';
import { DemoRemoved } from '../store.events.js';
import { DemoDataDto } from './demo.dto.js';
import { DemoRepository } from './demo.repository.js';

/** Takes the demo store out of a shop. Its customers have no accounts, so they go with their orders. */
@Injectable()
export class DemoRemovalService {
  constructor(
    private readonly demoRepository: DemoRepository,
    private readonly categoriesService: CategoriesService,
    private readonly productsService: ProductsService,
    private readonly orderChangesService: OrderChangesService,
    private readonly reservationsService: ReservationsService,
    private readonly responseCache: ResponseCache,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async count(): Promise<DemoDataDto> {
    const [products, orders] = [await this.demoRepository.products(), await this.demoRepository.orderIds()];
    return { products: products.length, orders: orders.length };
  }

  remove(): Promise<void> {
    const removing = this.unitOfWork.run(async () => {
      await this.demoRepository.lock();
      const details = await this.count();
      await this.removeOrders();
      for (const { id, isUsed } of await this.demoRepository.products()) {
        if (isUsed) await this.productsService.update({ id }, { status: 'archived' }, undefined);
        else await this.productsService.delete({ id }, undefined);
      }
      for (const { id } of await this.demoRepository.unusedCategories())
        await this.categoriesService.delete({ id }, undefined);
      await this.demoRepository.unmarkAll();
      this.responseCache.invalidate(TAGS.sales, TAGS.catalog);
      if (details.products + details.orders > 0) this.events.publish(DemoRemoved, { id: null, details });
    });
    return removing.catch(onStillReferenced(() => new DemoInUse()));
  }

  /** Their open units go on sale again, for the products that stay. */
  private async removeOrders(): Promise<void> {
    const orders: LockedOrder[] = [];
    for (const id of await this.demoRepository.orderIds()) orders.push(await this.orderChangesService.lock(id));
    await this.reservationsService.lockStock({ lines: orders.flatMap(({ lines }) => lines) });
    for (const order of orders.filter(hasOpenUnits)) {
      const held = order.lines.map((line) => ({ variantId: line.variantId, release: openUnits(line) }));
      await this.reservationsService.release(order, held, 'called off', THE_STORE);
    }
    await this.demoRepository.deleteOrders();
  }
}
