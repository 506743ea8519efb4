import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { CategoryQuery } from '#modules/catalog/categories/categories.dto.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ImagesService } from '#modules/catalog/images/images.service.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { PastOrdersService } from '#modules/orders/checkout/past-orders.service.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { demoOrders } from './demo-orders.js';
import { demoPictures } from './demo-pictures.js';
import { demoProducts } from './demo-store.js';
import { DemoRepository } from './demo.repository.js';

/** Each picture is two files, so the rest of a large demo goes without. */
const WITH_PICTURES = 120;

@Injectable()
export class DemoService {
  constructor(
    private readonly demoRepository: DemoRepository,
    private readonly categoriesService: CategoriesService,
    private readonly productsService: ProductsService,
    private readonly imagesService: ImagesService,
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
      for (const [index, { category, ...product }] of listed.entries()) {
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
        if (index < WITH_PICTURES) await this.addPictures(added);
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

  private async addPictures({ id, variants }: ProductDto): Promise<void> {
    const pictures = await demoPictures(variants[0]?.sku ?? '');
    const withVariants = pictures.map((picture) => ({
      ...picture,
      variantId: variants.find(({ sku }) => sku === picture.sku)?.id,
    }));
    await this.imagesService.addPrepared(id, withVariants);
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
