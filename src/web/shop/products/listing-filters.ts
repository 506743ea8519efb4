import type { FacetDto, ProductFacetsDto } from '#modules/catalog/facets/facets.dto.js';
import { namedValue, valuesByName } from '#modules/catalog/lists/named-values.js';
import type { ProductQuery } from '#modules/catalog/products/products.dto.js';
import type { Visit } from '#web/kit/visit.js';
import type { Link } from '../page-parts.js';
import { listingUrl } from './listing-query.js';

/** They keep a page light in a shop with very many options. What is ticked is always shown. */
const MAX_FILTERS = 8;
const MAX_VALUES = 30;

type Kind = 'option' | 'attribute';

interface Filter {
  name: string;
  parameter: Kind;
  isUsed: boolean;
  values: { label: string; value: string; count: number; isChecked: boolean }[];
}

/** The groups of checkboxes, those that most products have first. One that narrows nothing is left out. */
export function filtersOf(facets: ProductFacetsDto, query: ProductQuery): Filter[] {
  const all = [
    ...facets.options.map((facet) => toFilter('option', facet, query.option)),
    ...facets.attributes.map((facet) => toFilter('attribute', facet, query.attribute)),
  ];
  const reach = ({ values }: Filter): number => values.reduce((sum, { count }) => sum + count, 0);
  return all
    .filter((filter) => filter.isUsed || filter.values.length > 1)
    .sort((a, b) => reach(b) - reach(a))
    .filter((filter, index) => filter.isUsed || index < MAX_FILTERS);
}

function toFilter(parameter: Kind, { name, values }: FacetDto, checked: string[] = []): Filter {
  const frequent = new Set(values.toSorted((a, b) => b.count - a.count).slice(0, MAX_VALUES));
  const shown = values
    .map((one) => ({
      label: one.value,
      value: namedValue(name, one.value),
      count: one.count,
      isFrequent: frequent.has(one),
    }))
    .map((one) => ({ ...one, isChecked: checked.includes(one.value) }))
    .filter(({ isFrequent, isChecked }) => isFrequent || isChecked);
  return { name, parameter, isUsed: shown.some(({ isChecked }) => isChecked), values: shown };
}

/** Each filter in use, with the address of the page without it. */
export function chipsOf(
  visit: Visit,
  { option = [], attribute = [], tag, minPrice, maxPrice, inStock }: ProductQuery,
): Link[] {
  const { text, format } = visit;
  const chip = (label: string, name: string, value?: string): Link => ({
    label,
    url: listingUrl(visit, (parameters) => {
      parameters.delete(name, value);
    }),
  });
  const labelOf = (value: string): string => [...valuesByName([value])].flat(2).join(': ');
  return [
    ...option.map((value) => chip(labelOf(value), 'option', value)),
    ...attribute.map((value) => chip(labelOf(value), 'attribute', value)),
    tag !== undefined && chip(tag, 'tag'),
    minPrice !== undefined && chip(text('From {price}', { price: format.money(minPrice) }), 'minPrice'),
    maxPrice !== undefined && chip(text('Up to {price}', { price: format.money(maxPrice) }), 'maxPrice'),
    inStock === true && chip(text('In stock'), 'inStock'),
  ].filter((one) => one !== false);
}
