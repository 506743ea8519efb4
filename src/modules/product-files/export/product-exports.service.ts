import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { allPages } from '../../../core/paging/page.dto.js';
import type { TableFormat } from '../../../core/tables/table.js';
import { writeTable } from '../../../core/tables/write-table.js';
import type { CategoryDto } from '../../catalog/categories/categories.dto.js';
import { CategoriesService } from '../../catalog/categories/categories.service.js';
import { ProductsService } from '../../catalog/products/products.service.js';
import { productTable } from './product-table.js';

@Injectable()
export class ProductExportsService {
  constructor(
    private readonly products: ProductsService,
    private readonly categories: CategoriesService,
  ) {}

  async export(format: TableFormat): Promise<Readable> {
    const categories: CategoryDto[] = [];
    for await (const category of allPages((page) => this.categories.list(page))) categories.push(category);
    return writeTable(format, productTable(this.products.all(), categories));
  }
}
