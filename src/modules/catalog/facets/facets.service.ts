import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { Settings } from '#core/config/settings.js';
import { CategoriesService } from '../categories/categories.service.js';
import { type CategoryNode, CategoryTree } from '../categories/category-tree.js';
import { isRanked } from '../lists/product-filter.js';
import { ProductFiltersService } from '../lists/product-filters.service.js';
import { assertMayList } from '../lists/product-lists.service.js';
import { type FacetKind, parseFacetValue } from '../products/facet-values.js';

import { CategoryFacetDto, FacetDto, FacetQuery, ProductFacetsDto } from './facets.dto.js';
import { type CategoryCount, type Counts, FacetsRepository } from './facets.repository.js';
import { compareNames, inShopOrder, MAX_FACET_VALUES, type Succession } from './value-order.js';

@Injectable()
export class FacetsService {
  constructor(
    private readonly facetsRepository: FacetsRepository,
    private readonly productFiltersService: ProductFiltersService,
    private readonly categoriesService: CategoriesService,

    private readonly settings: Settings,
  ) {}

  /** Counting by category reads the whole catalogue, so a caller that shows no categories can leave them out. */
  async facets(
    caller: Caller | undefined,
    query: FacetQuery,
    { withCategories = true } = {},
  ): Promise<ProductFacetsDto> {
    assertMayList(caller, query);
    const filter = await this.productFiltersService.resolve(isRanked(query) ? { ...query, forgiving: true } : query);
    const [counts, byCategories, tree] = await Promise.all([
      this.facetsRepository.counts(filter),
      withCategories && this.facetsRepository.categories(filter),
      withCategories && this.categoriesService.tree(),
    ]);
    return {
      total: counts.total,
      categories: byCategories && tree ? categoryFacets(byCategories, tree) : [],
      options: facetsOf('option', counts),
      attributes: facetsOf('attribute', counts),
      currency: this.settings.store.currency,
      price: counts.price,
      stock: counts.stock,
    };
  }
}

/** A product counts once for a category, in however many of those below it it is. */
function categoryFacets(combinations: CategoryCount[], tree: CategoryTree): CategoryFacetDto[] {
  const counts = new Map<CategoryNode, number>();
  for (const { ids, count } of combinations) {
    for (const node of new Set(ids.flatMap((id) => tree.pathTo(id ?? ''))))
      counts.set(node, (counts.get(node) ?? 0) + count);
  }
  return tree.all.map((node) => ({ ...node, count: counts.get(node) ?? 0 })).filter(({ count }) => count > 0);
}

function facetsOf(kind: FacetKind, { values, successions }: Counts): FacetDto[] {
  const countsByName = new Map<string, Map<string, number>>();
  const totals = new Map<string, number>();
  for (const { value, count } of values) totals.set(value, (totals.get(value) ?? 0) + count);
  for (const [text, total] of [...totals].sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1))) {
    const { kind: own, name, value } = parseFacetValue(text);
    const counts = countsByName.get(name) ?? new Map<string, number>();
    if (own === kind && counts.size < MAX_FACET_VALUES) countsByName.set(name, counts.set(value, total));
  }
  const successionsByName = new Map<string, Succession[]>();
  for (const succession of kind === 'option' ? successions : []) {
    const [first, second] = [parseFacetValue(succession.value), parseFacetValue(succession.next)];
    const own = { value: first.value, next: second.value, count: succession.count };
    if (first.name === second.name && second.kind === kind && !successionsByName.get(first.name)?.push(own))
      successionsByName.set(first.name, [own]);
  }

  return [...countsByName]
    .sort(([a], [b]) => compareNames(a, b))
    .map(([name, counts]) => {
      const own = successionsByName.get(name) ?? [];
      // A value that is filtered out still links the two around it.
      const linking = new Set(own.slice(0, MAX_FACET_VALUES).flatMap(({ value, next }) => [value, next]));
      const ordered =
        kind === 'option'
          ? inShopOrder([...new Set([...counts.keys(), ...linking])], own)
          : [...counts.keys()].sort(compareNames);
      return {
        name,
        values: ordered.map((value) => ({ value, count: counts.get(value) ?? 0 })).filter(({ count }) => count > 0),
      };
    });
}
