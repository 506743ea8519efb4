import { allOf, joined, opaqueArray, Sql, sql } from '#core/database/sql.js';
import { startOfDay } from '#core/database/start-of-day.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { PUBLIC_PRICE } from '../price-lists/price-sql.js';
import { facetName, facetValue } from '../products/facet-values.js';
import { listingQuery } from '../products/listing.js';
import { ProductQuery } from '../products/products.dto.js';
import type { TsQuery } from '../search/tsquery.js';
import { valuesByName } from './named-values.js';

/** A list's query without its paging and its order. */
export interface ProductFilter extends Omit<ProductQuery, 'limit' | 'cursor' | 'page' | 'sort'> {
  /** `category` and those below it. A caller that has the tree saves a statement by giving them. */
  categoryIds?: string[];
}

/** Both directions put the best match first. */
export function isRanked<Query extends Pick<ProductQuery, 'q' | 'sort'>>(query: Query): query is Query & { q: string } {
  return query.q !== undefined && query.sort.endsWith('relevance');
}

/** A filter whose category has been looked up. */
export interface ResolvedFilter extends Omit<ProductFilter, 'category' | 'from' | 'to'> {
  period?: { from?: string; to?: string; timeZone: string };
  /** For a ranked search, in place of `q`: a product's search document must match one of these. */
  searches?: TsQuery[];
}

/** Whether the filter asks for a category's products, and narrows them no further. */
export function isCategoryAlone(filter: ResolvedFilter): boolean {
  const narrowing = [
    'q',
    'searches',
    'period',
    'tag',
    'ids',
    'option',
    'attribute',
    'minPrice',
    'maxPrice',
    'inStock',
  ] as const;
  return filter.categoryIds !== undefined && narrowing.every((name) => filter[name] === undefined);
}

/**
 * These `columns` of the products in the categories. It reads each category from an index, whatever their sizes, so one
 * kept plan serves them all. `productCondition` is planned anew each time.
 */
export function membersOf({ categoryIds = [], status }: ResolvedFilter, columns: Sql): Sql {
  const [ids, hasStatus] = [opaqueArray('uuid', categoryIds), allOf(status !== 'any' && sql`p.status = ${status}`)];
  return sql`
    SELECT member.* FROM unnest(${ids}) category, LATERAL (
      SELECT ${columns} FROM products p WHERE p.category_id = category AND ${hasStatus} OFFSET 0
    ) member
    UNION ALL SELECT ${columns} FROM products p
    WHERE p.category_ids <> '{}' AND p.category_ids && ${ids} AND (p.category_id = ANY (${ids})) IS NOT TRUE AND ${hasStatus}`;
}

/** `membersOf` as a condition on `products p`. */
export function isMember(filter: ResolvedFilter): Sql {
  return sql`p.id = ANY (ARRAY(${membersOf(filter, sql`id`)}))`;
}

/** A condition that belongs to one facet, as `facetName` names it. */
export interface NamedCondition {
  name: string;
  condition: Sql;
}

export const IN_STOCK = sql`v.in_stock`;

/** The whole filter, as a condition on `products p`. */
export function conditionOf(filter: ResolvedFilter): Sql {
  return allOf(
    productCondition(filter),
    ...facetConditions(filter).map(({ condition }) => condition),
    ...variantConditions(filter),
  );
}

/** The part of the filter that no option, attribute, price or stock facet leaves out. */
export function productCondition({ status, q, searches, period, categoryIds, tag, ids }: ResolvedFilter): Sql {
  const matches =
    searches && joined([sql`false`, ...searches.map((search) => sql`terms @@ ${search}::tsquery`)], ' OR ');
  // Each `<> '{}'` here and below lets PostgreSQL use a partial index.
  return allOf(
    status !== 'any' && sql`p.status = ${status}`,
    q !== undefined && sql`p.search @@ ${listingQuery(q)}::tsquery`,
    matches !== undefined && sql`p.id IN (SELECT product_id FROM search_documents WHERE ${matches})`,
    period?.from !== undefined && sql`p.created_at >= ${startOfDay(sql`${period.from}::date`, period.timeZone)}`,
    period?.to !== undefined && sql`p.created_at < ${startOfDay(sql`${period.to}::date + 1`, period.timeZone)}`,
    categoryIds !== undefined &&
      sql`(p.category_id = ANY (${categoryIds}::uuid[]) OR (p.category_ids <> '{}' AND p.category_ids && ${categoryIds}::uuid[]))`,
    tag !== undefined && sql`p.tags <> '{}' AND p.tags @> ${[tag]}::text[]`,
    ids !== undefined && sql`p.id = ANY (${ids.split(',')}::uuid[])`,
  );
}

/** For each name, that the product has one of its values. Whether options meet on one variant is not yet checked. */
export function facetConditions(filter: ResolvedFilter): NamedCondition[] {
  return (['option', 'attribute'] as const).flatMap((kind) =>
    [...valuesByName(filter[kind])].map(([name, values]) => ({
      name: facetName(kind, name),
      condition: sql`(p.facet_values <> '{}' AND p.facet_values && ${values.map((value) => facetValue(kind, name, value))}::text[])`,
    })),
  );
}

/** For each name, that `variants v` has one of its values. */
export function optionConditions({ option }: ResolvedFilter): NamedCondition[] {
  return [...valuesByName(option)].map(([name, values]) => ({
    name: facetName('option', name),
    condition: sql`(v.options ->> ${name}::text = ANY (${values}::text[])) IS TRUE`,
  }));
}

export function priceCondition({ minPrice, maxPrice }: ResolvedFilter): Sql | false {
  return (
    (minPrice ?? maxPrice) !== undefined && sql`${PUBLIC_PRICE} BETWEEN ${minPrice ?? 0} AND ${maxPrice ?? MAX_MONEY}`
  );
}

function variantConditions(filter: ResolvedFilter): (Sql | false)[] {
  const { inStock } = filter;
  const [options, priced] = [optionConditions(filter).map(({ condition }) => condition), priceCondition(filter)];
  // PostgreSQL takes every option to be rare, and would start from all variants. OFFSET makes it start from the products.
  const fence = options.length > 0 ? sql`OFFSET 0` : sql``;
  const hasVariant = (...conditions: (Sql | false)[]): Sql =>
    sql`EXISTS (SELECT FROM variants v WHERE v.product_id = p.id AND NOT v.archived AND ${allOf(...options, ...conditions)} ${fence})`;
  const soldOut = inStock === false && sql`NOT ${hasVariant(IN_STOCK)}`;
  // Without an option, the price and the stock may be those of different variants.
  if (options.length === 0) return [priced && hasVariant(priced), inStock === true && hasVariant(IN_STOCK), soldOut];
  // One option alone is settled by facetConditions.
  const together = options.length > 1 || priced !== false || inStock === true;
  return [together && hasVariant(priced, inStock === true && IN_STOCK), soldOut];
}
