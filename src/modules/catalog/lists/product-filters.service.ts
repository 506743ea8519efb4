import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { idOrSlug } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { CategoriesService } from '../categories/categories.service.js';
import { SearchService } from '../search/search.service.js';
import type { ProductFilter, ResolvedFilter } from './product-filter.js';

@Injectable()
export class ProductFiltersService {
  constructor(
    private readonly categoriesService: CategoriesService,
    private readonly searchService: SearchService,
    private readonly settings: Settings,
  ) {}

  async resolve(filter: ProductFilter): Promise<ResolvedFilter> {
    const { category, from, to, q, forgiving, status } = filter;
    if (from !== undefined && to !== undefined && from > to)
      throw invalid(fault('from', 'out_of_range', 'must not be after to'));
    const categoryIds =
      filter.categoryIds ??
      (category === undefined ? undefined : await this.categoriesService.subtree(idOrSlug(category)));
    const period = (from ?? to) === undefined ? undefined : { from, to, timeZone: this.settings.store.timeZone };
    const resolved = { categoryIds, period, ...filter };
    if (q === undefined || !forgiving) return resolved;
    return { ...resolved, q: undefined, searches: await this.searchService.searches(q, status) };
  }
}
