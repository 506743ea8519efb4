import { MAX_COUNTED_ROWS } from '#core/database/paging/page.dto.js';
import { validate } from '#core/validation/validate.js';
import { ProductQuery } from '#modules/catalog/products/products.dto.js';
import type { Visit } from '#web/kit/visit.js';

export const PAGE_SIZE = 24;
export const LAST_PAGE = Math.floor(MAX_COUNTED_ROWS / PAGE_SIZE);

export const SORTS = [
  { value: 'relevance', label: 'Best match' },
  { value: '-createdAt', label: 'Newest' },
  { value: '-unitsSold', label: 'Best selling' },
  { value: 'price', label: 'Price, low to high' },
  { value: '-price', label: 'Price, high to low' },
  { value: 'name', label: 'Name, A to Z' },
];

/** The parameters of a page of products. Any other, such as an advertiser's, is ignored. */
export const PARAMETERS = ['q', 'tag', 'option', 'attribute', 'minPrice', 'maxPrice', 'inStock', 'sort', 'page'];

/** The API's query for a page's address. They differ in that the page has prices as people type them. */
export function listingQuery(visit: Visit, scope: { category?: string; q?: string }): ProductQuery {
  if (!scope.q && !visit.url.includes('?')) return Object.assign(new ProductQuery(), scope, { limit: PAGE_SIZE });
  const [tag, inStock, sort, page] = ['tag', 'inStock', 'sort', 'page'].map((name) => visit.param(name));
  const [option, attribute] = ['option', 'attribute'].map((name) =>
    visit.param(name) ? visit.params(name) : undefined,
  );
  const price = (name: string): number | undefined => visit.format.readMoney(visit.param(name) ?? '');
  const given = {
    ...{ ...scope, option, attribute, tag, page },
    minPrice: price('minPrice'),
    maxPrice: price('maxPrice'),
    inStock: inStock ? true : undefined,
    sort: SORTS.find(({ value }) => value === sort)?.value ?? (scope.q ? 'relevance' : '-createdAt'),
    forgiving: scope.q ? true : undefined,
    limit: PAGE_SIZE,
  };
  const present = Object.entries(given).filter(([, value]) => value !== undefined && value !== '');
  return validate(ProductQuery, Object.fromEntries(present), { fromText: true });
}

/** This page's address with the parameters that `change` leaves. It is on the first page, unless `change` sets another. */
export function listingUrl(
  visit: Visit,
  change: (parameters: URLSearchParams) => void,
  path = visit.request.path,
): string {
  const all = new URLSearchParams(visit.url.slice(visit.request.path.length));
  const parameters = new URLSearchParams(
    [...all].filter(([name, value]) => value && name !== 'page' && PARAMETERS.includes(name)),
  );
  change(parameters);
  return parameters.size > 0 ? `${path}?${parameters.toString()}` : path;
}
