import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { idOrSlug } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { Sql, sql } from '#core/database/sql.js';
import { startOfDay } from '#core/database/start-of-day.js';
import { CategoriesService } from '../categories/categories.service.js';
import { listingQuery } from '../products/listing.js';
import type { ProductFilter, ResolvedFilter } from './product-filter.js';

@Injectable()
export class ProductFiltersService {
  constructor(
    private readonly categoriesService: CategoriesService,
    private readonly settings: Settings,
  ) {}

  /** Takes `q` as a list does whose sort is not `relevance`. */
  async resolve({ q, category, from, to, ...filter }: ProductFilter): Promise<ResolvedFilter> {
    if (from !== undefined && to !== undefined && from > to)
      throw invalid(fault('from', 'out_of_range', 'must not be after to'));
    const start = (day: Sql): Sql => startOfDay(day, this.settings.STORE_TIME_ZONE);
    const conditions = [
      q !== undefined && sql`p.search @@ ${listingQuery(q)}::tsquery`,
      from !== undefined && sql`p.created_at >= ${start(sql`${from}::date`)}`,
      to !== undefined && sql`p.created_at < ${start(sql`${to}::date + 1`)}`,
    ].filter((condition) => condition !== false);
    const categoryIds = category === undefined ? undefined : await this.categoriesService.subtree(idOrSlug(category));
    return { ...filter, categoryIds, conditions };
  }
}
