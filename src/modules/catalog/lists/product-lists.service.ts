import { Injectable } from '@nestjs/common';
import { type Caller, hasPermission } from '#core/access/caller.js';
import { Forbidden, Unauthenticated } from '#core/common/common.errors.js';
import type { Page } from '#core/database/paging/page.dto.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
import { ProductViewsRepository } from '../products/product-views.repository.js';
import { ProductDto, ProductQuery } from '../products/products.dto.js';
import { SearchService } from '../search/search.service.js';
import { conditionOf, isCategoryAlone, isMember, isRanked, type ProductFilter } from './product-filter.js';
import { ProductFiltersService } from './product-filters.service.js';

const FILTERS = [
  'category',
  'tag',
  'ids',
  'option',
  'attribute',
  'minPrice',
  'maxPrice',
  'inStock',
  'from',
  'to',
] as const;

/** Whether the query narrows by more than words and status. */
export function hasFilters(query: ProductFilter): boolean {
  return FILTERS.some((name) => query[name] !== undefined);
}

export function assertMayList(caller: Caller | undefined, { status }: ProductFilter): void {
  if (status !== 'active' && !hasPermission(caller, 'products:read'))
    throw (caller ? Forbidden : Unauthenticated).at('status', 'Listing by status takes the permission products:read.');
}

@Injectable()
export class ProductListsService {
  constructor(
    private readonly productViewsRepository: ProductViewsRepository,
    private readonly productFiltersService: ProductFiltersService,
    private readonly searchService: SearchService,
  ) {}

  /** Takes the query's `status` as it is, whatever the audience. */
  async list(audience: Audience, query: ProductQuery): Promise<Page<ProductDto>> {
    if (isRanked(query)) return this.ranked(audience, query);
    const filter = await this.productFiltersService.resolve(query);
    const { limit, cursor, page } = query;
    const sort = query.sort === 'relevance' || query.sort === '-relevance' ? '-createdAt' : query.sort;
    // A filter may keep nearly all products or nearly none, so no one plan serves it. A caller that gives `categoryIds`
    // counts the facets too, which reads the whole category anyway.
    const rows =
      'categoryIds' in query && isCategoryAlone(filter)
        ? { where: isMember(filter) }
        : { where: conditionOf(filter), unprepared: hasFilters(query) || query.forgiving };
    return this.productViewsRepository.list(rows, { limit, cursor, page, sort }, audience);
  }

  private async ranked(audience: Audience, { q, ...query }: ProductQuery & { q: string }): Promise<Page<ProductDto>> {
    const { status } = query;
    const filter = hasFilters(query) ? await this.productFiltersService.resolve(query) : undefined;
    const { matches, capped } = await this.searchService.rank(q, { status, filter });
    const page = await this.productViewsRepository.listRanked(matches, query, audience);
    return page.total === undefined ? page : { ...page, totalCapped: capped };
  }
}
