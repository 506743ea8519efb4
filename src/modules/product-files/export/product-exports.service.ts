import { Injectable } from '@nestjs/common';
import type { Readable } from 'node:stream';
import { allPages } from '../../../core/paging/page.dto.js';
import type { TableFormat } from '../../../core/tables/table.js';
import { writeTable } from '../../../core/tables/write-table.js';
import type { CategoryDto } from '../../catalog/categories/categories.dto.js';
import { CategoriesService } from '../../catalog/categories/categories.service.js';
import { type ProductDto, ProductQuery } from '../../catalog/products/products.dto.js';
import { ProductsService } from '../../catalog/products/products.service.js';
import { StockService } from '../../catalog/stock/stock.service.js';
import { productTable } from './product-table.js';

@Injectable()
export class ProductExportsService {
  constructor(
    private readonly products: ProductsService,
    private readonly categories: CategoriesService,
    private readonly stockService: StockService,
  ) {}

  async export(format: TableFormat): Promise<Readable> {
    const categories: CategoryDto[] = [];
    for await (const category of allPages((page) => this.categories.list(page))) categories.push(category);
    return writeTable(format, productTable(this.productsWithOnHand(), categories));
  }

  /** A file's stock figure is the units on hand, so that a count from the export subtracts no reserved unit twice. */
  private productsWithOnHand(): AsyncGenerator<ProductDto> {
    const everything = Object.assign(new ProductQuery(), { status: 'any', sort: 'createdAt' });
    return allPages(async (place) => {
      const page = await this.products.listForStaff({ ...everything, ...place });
      const variants = page.items.flatMap((product) => product.variants);
      const onHand = await this.stockService.onHandOf(variants.map(({ id }) => id));
      for (const variant of variants) variant.stock = onHand.get(variant.id) ?? null;
      return page;
    });
  }
}
