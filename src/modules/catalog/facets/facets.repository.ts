import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { Database } from '#core/database/database.js';
import { allOf, joined, Sql, sql } from '#core/database/sql.js';
import {
  conditionOf,
  facetConditions,
  IN_STOCK,
  isCategoryAlone,
  membersOf,
  type NamedCondition,
  optionConditions,
  priceCondition,
  productCondition,
  type ResolvedFilter,
} from '../lists/product-filter.js';
import { PUBLIC_PRICE } from '../price-lists/price-sql.js';
import { FACET_SEPARATOR } from '../products/facet-values.js';
import { PriceFacetDto, StockFacetDto } from './facets.dto.js';
import type { Succession } from './value-order.js';

export interface CategoryCount {
  /** A combination of categories that products are in. */
  ids: (string | null)[];
  count: number;
}

export interface Counts {
  total: number;
  price: PriceFacetDto;
  stock: StockFacetDto;
  /** Each value as `facetValue` writes it. One may come twice, and its counts then add up. */
  values: { value: string; count: number }[];
  /** Which values follow one another in the products' `facet_values`. */
  successions: Succession[];
}

interface CategoryTotals extends Pick<Counts, 'total' | 'price'> {
  inStock: number;
  pairs: { value: string; next: string | null; count: number }[];
}

/** The names of the conditions that a row fails. */
function unmet(conditions: NamedCondition[]): Sql {
  const names = conditions.map(({ name, condition }) => sql`CASE WHEN NOT ${condition} THEN ${name}::text END`);
  return names.length === 0 ? sql`'{}'::text[]` : sql`array_remove(ARRAY[${joined(names, ', ')}], NULL)`;
}

/** An aggregate over a product's variants, as product-filter.ts defines it: whether they meet the price and the stock. */
function meets(priced: Sql | false, inStock: boolean | undefined, withOption: boolean): Sql {
  const any = (...conditions: (Sql | false)[]): Sql => sql`bool_or(${allOf(...conditions)}) IS TRUE`;
  const soldOut = inStock === false && sql`NOT ${any(IN_STOCK)}`;
  return withOption
    ? allOf(any(priced, inStock === true && IN_STOCK), soldOut)
    : allOf(priced && any(priced), inStock === true && any(IN_STOCK), soldOut);
}

@Injectable()
export class FacetsRepository {
  constructor(private readonly database: Database) {}

  /** Nearly all products are in one category, and an index counts those. The others are then moved to their combination. */
  categories(filter: ResolvedFilter): Promise<CategoryCount[]> {
    const where = conditionOf({ ...filter, categoryIds: undefined });
    return this.database.aggregate(sql`
      WITH several AS (
        SELECT category_id, category_ids, count(*) FROM products p WHERE category_ids <> '{}' AND ${where} GROUP BY 1, 2
      )
      SELECT json_build_array(category_id) AS ids, count(*) FROM products p WHERE ${where} GROUP BY category_id
      UNION ALL SELECT json_build_array(category_id), -count FROM several
      UNION ALL SELECT to_json(category_id || category_ids), count FROM several`);
  }

  /** All other facets. */
  counts(filter: ResolvedFilter): Promise<Counts> {
    return isCategoryAlone(filter) ? this.countsOfCategory(filter) : this.filteredCounts(filter);
  }

  /** Every product counts for every facet here, so their variants can be read in one walk along the index. */
  private async countsOfCategory(filter: ResolvedFilter): Promise<Counts> {
    const { total, inStock, price, pairs } = await this.database.one<CategoryTotals>(sql`
      WITH listed AS MATERIALIZED (${membersOf(filter, sql`id, facet_values`)})
      SELECT (SELECT count(*) FROM listed) AS total, count(DISTINCT product_id) FILTER (WHERE ${IN_STOCK}) AS "inStock",
        json_build_object('min', min(${PUBLIC_PRICE}), 'max', max(${PUBLIC_PRICE})) AS price,
        (SELECT coalesce(json_agg(counted), '[]') FROM (
          SELECT value, next, count(*) FROM (
            SELECT unnest(facet_values) AS value, unnest(facet_values[2:]) AS next FROM listed
          ) pairs GROUP BY 1, 2
        ) counted) AS pairs
      FROM variants v WHERE v.product_id = ANY (ARRAY(SELECT id FROM listed)) AND NOT v.archived`);
    const successions = pairs.filter((pair): pair is Succession => pair.value.startsWith('o') && pair.next !== null);
    return { total, price, stock: { inStock, soldOut: total - inStock }, values: pairs, successions };
  }

  /** In one pass. A product that fails the filter of one name alone counts in that name's facet. */
  private async filteredCounts(filter: ResolvedFilter): Promise<Counts> {
    const { inStock } = filter;
    const [options, priced] = [optionConditions(filter), priceCondition(filter)];
    const withOption = options.length > 0;
    const ofProduct = sql`FROM variants v WHERE v.product_id = c.id AND NOT v.archived`;
    const inPriceRange = withOption && inStock === true ? IN_STOCK : sql`true`;
    // Without a filter on variants, a product has all of its options, and facet_values can be counted for those too.
    const byVariant = withOption || priced !== false || inStock !== undefined;
    // The same holds for an option's own facet, where that option is the only such filter.
    const lone = options.length === 1 && !priced && inStock === undefined ? (options[0]?.name ?? '') : '';
    const failsLone = sql`unmet = ARRAY[${lone}::text]`;
    const optionCounts = sql`
      SELECT value, count(*) FROM candidates c, LATERAL (
        SELECT 'o' || key || ${FACET_SEPARATOR} || value AS value
        FROM (SELECT v.options, v.price, v.sale_price, v.in_stock, c.unmet || ${unmet(options)} AS unmet ${ofProduct} OFFSET 0) v, json_each_text(v.options)
        WHERE v.unmet <@ ARRAY['o' || key] GROUP BY 1 HAVING ${meets(priced, inStock, true)}
      ) offered WHERE c.facet_values <> '{}' AND NOT c.${failsLone} GROUP BY 1`;

    const [counts] = await this.database.aggregate<Counts>(sql`
      WITH candidates AS MATERIALIZED (
        SELECT c.id, c.facet_values, c.unmet, offered.* FROM (
          SELECT id, facet_values, ${unmet(facetConditions(filter))} AS unmet FROM products p WHERE ${productCondition(filter)} OFFSET 0
        ) c, LATERAL (
          SELECT ${meets(priced, inStock, withOption)} AS matches, ${meets(false, inStock, withOption)} AS matches_at_any_price,
            ${meets(priced, true, withOption)} AS in_stock, ${meets(priced, false, withOption)} AS sold_out,
            min(${PUBLIC_PRICE}) FILTER (WHERE ${inPriceRange}) AS min, max(${PUBLIC_PRICE}) FILTER (WHERE ${inPriceRange}) AS max
          ${ofProduct} AND (c.unmet = '{}' OR c.unmet[1] LIKE 'a%') AND ${allOf(...options.map(({ condition }) => condition))}
        ) offered WHERE cardinality(c.unmet) <= 1
      ),
      listed AS MATERIALIZED (
        SELECT value, next, unmet, sum(products)::int AS products, sum(matches)::int AS matches FROM (
          SELECT unnest(facet_values) AS value, unnest(facet_values[2:]) AS next, unmet, count(*) AS products,
            count(*) FILTER (WHERE matches OR ${failsLone}) AS matches
          FROM candidates GROUP BY facet_values, unmet
        ) pairs GROUP BY 1, 2, 3
      )
      SELECT count(*) FILTER (WHERE matches) AS total,
        json_build_object('min', min(min) FILTER (WHERE matches_at_any_price), 'max', max(max) FILTER (WHERE matches_at_any_price)) AS price,
        json_build_object('inStock', count(*) FILTER (WHERE in_stock), 'soldOut', count(*) FILTER (WHERE sold_out)) AS stock,
        (SELECT coalesce(json_agg(counted), '[]') FROM (
          SELECT value, sum(matches) AS count FROM listed
          WHERE matches > 0 AND unmet <@ ARRAY[split_part(value, ${FACET_SEPARATOR}, 1) COLLATE "default"] ${byVariant ? sql`AND (value LIKE 'a%' OR ${failsLone})` : sql``}
          GROUP BY 1 ${byVariant ? sql`UNION ALL ${optionCounts}` : sql``}
        ) counted) AS values,
        (SELECT coalesce(json_agg(pairs), '[]') FROM (
          SELECT value, next, products AS count FROM listed WHERE value LIKE 'o%' AND next IS NOT NULL
        ) pairs) AS successions
      FROM candidates WHERE unmet = '{}'`);
    return found(counts, 'count');
  }
}
