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
import { demoProducts } from './demo-store.js';
import { DemoRepository } from './demo.repository.js';

@Injectable()
export class DemoService {
  constructor(
    private readonly demoRepository: DemoRepository,
    private readonly categoriesService: CategoriesService,
    private readonly productsService: ProductsService,
    private readonly pastOrdersService: PastOrdersService,
    private readonly paymentsService: PaymentsService,
    private readonly shipmentsService: ShipmentsService,
  ) {}

  /** Adds the products and their past orders in the running unit of work, and gives the number of products. */
  async add(count?: number): Promise<number> {
    const listed = demoProducts(count);
    const orders = demoOrders(
      listed.flatMap(({ variants }) => variants.flatMap(({ sku }) => sku ?? [])),
      Date.now(),
    );
    const soldOf = (sku: unknown): number =>
      sumOf(orders.flatMap(({ lines }) => lines.map((line) => (line.sku === sku ? line.quantity : 0))));

    const ids = new Map<string | null, string>();
    for (const name of new Set(listed.map(({ category }) => category))) {
      const categoryId = await this.findOrAddCategory(name);
      for (const { category, ...product } of listed) {
        if (category !== name) continue;
        // The listed stock is what the orders leave.
        const variants = product.variants.map((one) => ({
          ...one,
          stock: typeof one.stock === 'number' ? one.stock + soldOf(one.sku) : null,
        }));
        const added = await this.productsService.create(null, {
          ...product,
          variants,
          status: 'active',
          categoryId,
        });
        await this.demoRepository.mark('product', added);
        for (const { sku, id } of added.variants) ids.set(sku, id);
      }
    }
    for (const { lines, steps, ...buyer } of orders) {
      const items = lines.map(({ sku, quantity }) => ({ variantId: found(ids.get(sku), 'variant'), quantity }));
      const order = await this.pastOrdersService.add({ ...buyer, items }, steps);
      await this.demoRepository.mark('order', { id: order.id });
      await this.paymentsService.addPast(order);
      await this.shipmentsService.addPast(order);
    }
    return listed.length;
  }

  private async findOrAddCategory(name: string): Promise<string> {
    const { items } = await this.categoriesService.list({ ...new CategoryQuery(), q: name, limit: 100 });
    const existing = items.find((category) => category.name === name);
    if (existing) return existing.id;
    const added = await this.categoriesService.create({ name });
    await this.demoRepository.mark('category', added);
    return added.id;
  }
}
