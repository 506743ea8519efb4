import { Injectable } from '@nestjs/common';
import type { Readable } from 'node:stream';
import { allPages } from '#core/database/paging/page.dto.js';
import type { TableFormat } from '#core/files/tables/table.js';
import { writeTable } from '#core/files/tables/write-table.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import { type CategoryDto, CategoryQuery } from '#modules/catalog/categories/categories.dto.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { type ProductDto, ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { productTable } from './product-table.js';

@Injectable()
export class ProductExportsService {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
    private readonly stockService: StockService,
    private readonly customFieldRegistry: CustomFieldRegistry,
  ) {}

  async export(format: TableFormat): Promise<Readable> {
    const categories: CategoryDto[] = [];
    for await (const category of allPages((page) => this.categoriesService.list({ ...new CategoryQuery(), ...page })))
      categories.push(category);
    return writeTable(format, productTable(this.productsWithOnHand(), categories, this.customFieldRegistry));
  }

  /** A file's stock figure is the units on hand, so that a count from the export subtracts no reserved unit twice. */
  private productsWithOnHand(): AsyncGenerator<ProductDto> {
    const everything = Object.assign(new ProductQuery(), { status: 'any', sort: 'createdAt' });
    return allPages(async (place) => {
      const page = await this.productsService.listFor('staff', { ...everything, ...place });
      const variants = page.items.flatMap((product) => product.variants);
      const onHand = await this.stockService.onHandOf(variants.map(({ id }) => id));
      for (const variant of variants) variant.stock = onHand.get(variant.id) ?? null;
      return page;
    });
  }
}
