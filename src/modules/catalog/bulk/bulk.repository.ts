import { Injectable } from '@nestjs/common';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { columnSet } from '#core/database/column-set.js';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { conditionOf, type ResolvedFilter } from '../lists/product-filter.js';
import type { Listing } from '../products/listing.js';
import {
  CATEGORY_COLUMNS,
  type CategoryRow,
  PRODUCT_COLUMNS,
  type ProductRow,
  VARIANT_COLUMNS,
  type VariantRow,
} from './bulk-rows.js';

export type ListedRow = Omit<ProductRow, 'variants'> & Listing & { variants: undefined };

const PRODUCT = columnSet({ id: 'uuid', ...PRODUCT_COLUMNS });
const LISTED = columnSet({
  id: 'uuid',
  ...PRODUCT_COLUMNS,
  sortName: 'text',
  minPrice: 'bigint',
  facetValues: 'text[]',
  search: 'tsvector',
});
const EDITED = columnSet({ id: 'uuid', ...VARIANT_COLUMNS });
const VARIANT = columnSet({ id: 'uuid', productId: 'uuid', onHand: 'bigint', salePrice: 'bigint', ...VARIANT_COLUMNS });
const CATEGORY = columnSet({ id: 'uuid', ...CATEGORY_COLUMNS });
const TOUCH = sql`version = version + 1, updated_at = clock_timestamp()`;

@Injectable()
export class BulkRepository {
  constructor(
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
  ) {}

  /** Takes the lock that all bulk writes share, and waits for it without a timeout. */
  async lockCatalog(): Promise<void> {
    this.responseCache.invalidate(TAGS.catalog);
    // A plan that was made while a table was small would scan all of it for each foreign key, however it grows here.
    await this.database.unprepared(sql`
      SET LOCAL lock_timeout = 0; SET LOCAL statement_timeout = 0; SET LOCAL enable_seqscan = off; SET LOCAL jit = off;
      DISCARD PLANS`);
    await this.database.lock('catalogue');
  }

  categories(): Promise<CategoryRow[]> {
    return this.database.rows(sql`SELECT ${CATEGORY.select} FROM categories ORDER BY created_at`);
  }

  async slugs(): Promise<Map<string, string>> {
    const rows = await this.database.rows<{ slug: string; id: string }>(sql`SELECT slug, id FROM products`);
    return new Map(rows.map(({ slug, id }) => [slug, id]));
  }

  skuOwners(skus: string[]): Promise<CodeOwner[]> {
    return this.database.rows(sql`
      SELECT v.sku AS code, v.id, p.id AS "productId", p.name FROM variants v JOIN products p ON p.id = v.product_id
      WHERE v.sku = ANY (${skus}::text[])`);
  }

  isbnOwners(isbns: string[]): Promise<CodeOwner[]> {
    return this.database.rows(
      sql`SELECT isbn AS code, id, id AS "productId", name FROM products WHERE isbn = ANY (${isbns}::text[])`,
    );
  }

  async lockProducts(ids: string[]): Promise<void> {
    await this.database.rows(sql`SELECT FROM products WHERE id = ANY (${ids}::uuid[]) ORDER BY id FOR NO KEY UPDATE`);
  }

  /** The products that meet a filter. With `lock`, they are locked in id order. */
  async idsWhere(filter: ResolvedFilter, lock: boolean): Promise<string[]> {
    const rows = await this.database.unprepared<{ id: string }>(
      sql`SELECT id FROM products p WHERE ${conditionOf(filter)} ORDER BY id ${lock ? sql`FOR NO KEY UPDATE` : sql``}`,
    );
    return rows.map(({ id }) => id);
  }

  products(ids: string[]): Promise<ProductRow[]> {
    return this.database.rows(sql`
      SELECT ${PRODUCT.select}, array_to_json(ARRAY(
        SELECT variant FROM (SELECT ${VARIANT.select} FROM variants WHERE product_id = p.id) variant ORDER BY position
      )) AS variants
      FROM products p WHERE id = ANY (${ids}::uuid[])`);
  }

  async saveCategories(rows: CategoryRow[]): Promise<void> {
    await this.database.rows(sql`
      INSERT INTO categories AS c (${CATEGORY.names}) SELECT * FROM ${CATEGORY.rows(rows)}
      ON CONFLICT (id) DO UPDATE SET name = excluded.name, description = excluded.description, parent_id = excluded.parent_id,
        position = excluded.position, seo_title = excluded.seo_title, seo_description = excluded.seo_description,
        version = c.version + 1, updated_at = clock_timestamp()`);
  }

  async insertProducts(rows: ListedRow[]): Promise<void> {
    await this.database.rows(sql`INSERT INTO products (${LISTED.names}) SELECT * FROM ${LISTED.rows(rows)}`);
  }

  async updateProducts(rows: ListedRow[]): Promise<void> {
    await this.database.rows(
      sql`UPDATE products p SET ${LISTED.assign}, ${TOUCH} FROM ${LISTED.rows(rows)} WHERE p.id = given.id`,
    );
  }

  /**
   * Clears the ISBNs that are about to change. A unique index is checked row by row, so a swap would otherwise fail.
   */
  async releaseIsbns(rows: Pick<ProductRow, 'id' | 'isbn'>[]): Promise<void> {
    await this.database.rows(sql`
      UPDATE products p SET isbn = NULL FROM json_to_recordset(${JSON.stringify(rows)}) AS given(id uuid, isbn text)
      WHERE p.id = given.id AND p.isbn <> coalesce(given.isbn, '')`);
  }

  /** Inserts variants, and records their opening stock in the ledger under the same ids. New rows need no lock. */
  async insertVariants(rows: VariantRow[], userId: string | null): Promise<void> {
    await this.database.rows(sql`
      WITH added AS (INSERT INTO variants (${VARIANT.names}, stock) SELECT *, "onHand" FROM ${VARIANT.rows(rows)} RETURNING id, stock)
      INSERT INTO stock_movements (id, variant_id, delta, stock, kind, reason, user_id)
      SELECT id, id, stock, stock, 'opening', 'Import', ${userId}::uuid FROM added WHERE stock > 0`);
  }

  /** Creates a temporary table for the variants' changes, so that the variants are locked only during the merge. */
  async openStage(): Promise<void> {
    await this.database.rows(
      sql`CREATE TEMPORARY TABLE IF NOT EXISTS staged_variants ON COMMIT DROP AS SELECT ${EDITED.select} FROM variants WITH NO DATA`,
    );
  }

  async stage(rows: VariantRow[]): Promise<void> {
    await this.database.rows(sql`INSERT INTO staged_variants SELECT * FROM ${EDITED.rows(rows)}`);
  }

  async mergeStage(): Promise<void> {
    await this.database.rows(sql`
      UPDATE variants v SET sku = NULL FROM staged_variants given WHERE v.id = given.id AND v.sku <> coalesce(given.sku, '')`);
    await this.database.rows(
      sql`UPDATE variants v SET ${EDITED.assign}, ${TOUCH} FROM staged_variants given WHERE v.id = given.id`,
    );
  }

  /** Without fresh statistics, the first queries after a large write are planned for the tables as they were. */
  async analyze(): Promise<void> {
    await this.database.rows(
      sql`ANALYZE (SKIP_LOCKED) products, variants, stock_movements, search_documents, search_words`,
    );
  }
}

/** The variant that has a SKU, or the product that has an ISBN. */
export interface CodeOwner {
  code: string;
  id: string;
  productId: string;
  name: string;
}
