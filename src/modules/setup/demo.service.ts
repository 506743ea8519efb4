import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { CategoryQuery } from '#modules/catalog/categories/categories.dto.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { PastOrdersService } from '#modules/orders/checkout/past-orders.service.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { demoOrders } from './demo-orders.js';
import { DEMO_STORE } from './demo-store.js';

@Injectable()
export class DemoService {
  constructor(
    private readonly categoriesService: CategoriesService,
    private readonly productsService: ProductsService,
    private readonly pastOrdersService: PastOrdersService,
    private readonly paymentsService: PaymentsService,
    private readonly shipmentsService: ShipmentsService,
  ) {}

  /** Adds the products and their past orders in the running unit of work, and gives the number of products. */
  async add(): Promise<number> {
    const listed = Object.values(DEMO_STORE).flat();
    const orders = demoOrders(
      listed.flatMap(({ variants }) => variants.flatMap(({ sku }) => sku ?? [])),
      Date.now(),
    );
    const soldOf = (sku: unknown): number =>
      sumOf(orders.flatMap(({ lines }) => lines.map((line) => (line.sku === sku ? line.quantity : 0))));

    const ids = new Map<string | null, string>();
    for (const [name, products] of Object.entries(DEMO_STORE)) {
      const { items: existing } = await this.categoriesService.list({ ...new CategoryQuery(), q: name, limit: 100 });
      const category = existing.find((other) => other.name === name) ?? (await this.categoriesService.create({ name }));
      for (const product of products) {
        // The listed stock is what the orders leave.
        const variants = product.variants.map((one) => ({
          ...one,
          stock: typeof one.stock === 'number' ? one.stock + soldOf(one.sku) : null,
        }));
        const added = await this.productsService.create(null, {
          ...product,
          variants,
          status: 'active',
          categoryId: category.id,
        });
        for (const { sku, id } of added.variants) ids.set(sku, id);
      }
    }
    for (const { lines, steps, ...buyer } of orders) {
      const items = lines.map(({ sku, quantity }) => ({ variantId: found(ids.get(sku), 'variant'), quantity }));
      const order = await this.pastOrdersService.add({ ...buyer, items }, steps);
      await this.paymentsService.addPast(order);
      await this.shipmentsService.addPast(order);
    }
    return listed.length;
  }
}
