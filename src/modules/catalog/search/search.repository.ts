import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { allOf, joined, rawSql, Sql, sql } from '#core/database/sql.js';
import { conditionOf, type ResolvedFilter } from '../lists/product-filter.js';
import { sortNameOf } from '../products/listing.js';
import type { ProductStatus } from '../products/product.entity.js';
import { narrowingOf } from './narrowing.js';
import { Ranking, type Strictness } from './ranking.js';
import type { Vocabulary } from './readings.js';
import { every, except, type TsQuery } from './tsquery.js';
import { similarWordsQuery } from './typos.js';

/** What the words of a name earn together, shared among them: of two names with the query's words, the shorter wins. */
const WHOLE_NAME = 60;
const NEARLY_EXACT = 25;
const EXACT = 100_000;

/** A product that a search found. */
export interface Match {
  id: string;
  points: number;
}

/** The products that a search may find. */
export interface SearchScope {
  status: ProductStatus | 'any';
  filter?: ResolvedFilter;
}

const matching = (query: TsQuery): Sql => sql`terms @@ ${query}::tsquery`;
const withStatus = (status: SearchScope['status']): Sql | false => status !== 'any' && sql`d.status = ${status}`;

/**
 * Each statement is planned for its own words. A MATERIALIZED query is planned for all of its rows, yet read only as far
 * as needed; under a plain LIMIT, PostgreSQL would hope to find a rare word early, and scan the table.
 */
@Injectable()
export class SearchRepository {
  constructor(private readonly database: Database) {}

  /** Makes a search read its matches in the same order each time, and in memory. It lasts for the unit of work. */
  async configure(): Promise<void> {
    await this.database.unprepared(sql`
      SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL synchronize_seqscans = off; SET LOCAL jit = off;
      SET LOCAL work_mem = '32MB'`);
  }

  async vocabulary(guesses: string[], misspellable: string[]): Promise<Vocabulary> {
    const { known, similar, synonyms } = await this.database.one<{
      known: string[];
      similar: string[][];
      synonyms: string[][];
    }>(sql`
      SELECT
        to_json(ARRAY(
          SELECT (SELECT word FROM search_words WHERE word = guess LIMIT 1) FROM unnest(${guesses}::text[]) guess
        )) AS known,
        to_json(ARRAY(
          SELECT to_json(ARRAY(SELECT word FROM search_words WHERE trigrams @@ query::tsquery))
          FROM unnest(${misspellable.map(similarWordsQuery)}::text[]) query
        )) AS similar,
        to_json(ARRAY(SELECT to_json(words) FROM synonyms WHERE keys && ${guesses}::text[] ORDER BY created_at)) AS synonyms`);
    return {
      known: new Set(known),
      similar: new Map(misspellable.map((word, index) => [word, similar[index] ?? []])),
      synonyms,
    };
  }

  async hasMatch(query: TsQuery, status: SearchScope['status']): Promise<boolean> {
    const rows = await this.database.unprepared(sql`
      WITH matches AS MATERIALIZED (SELECT FROM search_documents d WHERE ${allOf(matching(query), withStatus(status))})
      SELECT FROM matches LIMIT 1`);
    return rows.length > 0;
  }

  /** Up to `limit` products with their points, in no order. Where more match, the better tiers go first. */
  rank(
    text: string,
    ranking: Ranking,
    { tiers }: Strictness,
    { status, filter }: SearchScope,
    limit: number,
  ): Promise<Match[]> {
    const narrowing = filter ? narrowingOf(filter) : [];
    const inScope = allOf(
      filter?.ids !== undefined && sql`d.product_id = ANY (${filter.ids.split(',')}::uuid[])`,
      withStatus(status),
      filter !== undefined && sql`(SELECT ${conditionOf(filter)} FROM products p WHERE p.id = d.product_id)`,
    );
    const parts = [ranking.exact, ...tiers]
      .map((tier, index, all) => every([except(tier, all[index - 1] ?? ''), ...narrowing]))
      .filter(Boolean)
      .map(
        (tier) => sql`(
          WITH tier AS MATERIALIZED (
            SELECT product_id, name_words, terms FROM search_documents d WHERE ${matching(tier)} AND ${inScope}
          ) SELECT * FROM tier)`,
      );
    return this.database.unprepared(sql`
      SELECT product_id AS id, ${pointsOf(text, ranking)} AS points
      FROM (${joined(parts, ' UNION ALL ')} LIMIT ${limit}) d`);
  }
}

function pointsOf(text: string, { rules, exact, nearlyExact }: Ranking): Sql {
  // In hundredths, so that the shares of a name stay whole numbers.
  const earn = (points: number): Sql => rawSql(String(points * 100));
  const words = rules
    .filter((ofWord) => ofWord.length > 0)
    .map((ofWord) => {
      const cases = ofWord.map(
        ({ query, points, inName }) =>
          sql`WHEN ${matching(query)} THEN ${earn(points)} ${inName ? sql`+ ${earn(WHOLE_NAME)} / name_words` : sql``}`,
      );
      return sql`CASE ${joined(cases, ' ')} ELSE 0 END`;
    });
  // AB-12 and A-B12 have one key, so the text as it was typed decides between them.
  const whole = sql`CASE
    WHEN ${matching(exact)} THEN ${earn(EXACT)} * coalesce(
      (SELECT max(CASE WHEN ${text} IN (sku, barcode) THEN 4 ELSE 3 END) FROM variants
        WHERE product_id = d.product_id AND NOT archived AND lower(${text} COLLATE "C") IN (lower(sku), barcode)),
      (SELECT 2 FROM products WHERE id = d.product_id AND sort_name = ${sortNameOf(text)}),
      1)
    ${nearlyExact ? sql`WHEN ${matching(nearlyExact)} THEN ${earn(NEARLY_EXACT)}` : sql``}
    ELSE 0 END`;
  return sql`${joined([whole, ...words], ' + ')} - name_words`;
}
