import { Injectable } from '@nestjs/common';
import type { Readable } from 'node:stream';
import { allPages } from '#core/database/paging/page.dto.js';
import type { TableFormat } from '#core/files/tables/table.js';
import { writeTable } from '#core/files/tables/write-table.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import { type CategoryDto, CategoryQuery } from '#modules/catalog/categories/categories.dto.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { productTable } from './product-table.js';

@Injectable()
export class ProductExportsService {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
    private readonly customFieldRegistry: CustomFieldRegistry,
  ) {}

  async export(format: TableFormat): Promise<Readable> {
    const categories: CategoryDto[] = [];
    for await (const category of allPages((page) => this.categoriesService.list({ ...new CategoryQuery(), ...page })))
      categories.push(category);
    return writeTable(format, productTable(this.productsService.all(), categories, this.customFieldRegistry));
  }
}
