import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import type { ImportedProduct } from './imported-product.entity.js';
import { ProductImport } from './product-import.entity.js';
import type { ImportResult, ProductImportQuery } from './product-imports.dto.js';

const SLICE = 4 * 2 ** 20;
const OPEN = sql`status IN ('queued', 'running')`;

@Injectable()
export class ProductImportsRepository {
  constructor(
    @InjectRepository(ProductImport) private readonly productImportRepository: Repository<ProductImport>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<ProductImport | null> {
    return this.productImportRepository.findOneBy({ id });
  }

  list(query: ProductImportQuery): Promise<Page<ProductImport>> {
    const imports = this.productImportRepository.createQueryBuilder('i');
    if (query.status !== 'any') imports.where({ status: query.status });
    return this.pager.page(imports, query, { createdAt: 'i.created_at' });
  }

  async insert({ file, options, origin }: Pick<ProductImport, 'file' | 'options' | 'origin'>): Promise<string> {
    const insert = sql`
      INSERT INTO product_imports (status, file, options, origin)
      VALUES ('queued', ${file}, ${JSON.stringify(options)}, ${JSON.stringify(origin)}) RETURNING id`;
    return (await this.database.one<{ id: string }>(insert)).id;
  }

  /** In slices, because the driver gets bytes as text of twice their size. */
  async readFile(id: string): Promise<Buffer> {
    const slices: Buffer[] = [];
    for (let start = 1; start === 1 || slices.at(-1)?.length === SLICE; start += SLICE) {
      const read = sql`SELECT substring(coalesce(file, '') FROM ${start}::int FOR ${SLICE}::int) AS slice FROM product_imports WHERE id = ${id}`;
      slices.push((await this.database.one<{ slice: Buffer }>(read)).slice);
    }
    return Buffer.concat(slices);
  }

  /** Marks the import as running. Returns `undefined` if it has already ended. */
  start(id: string): Promise<Pick<ProductImport, 'options' | 'origin' | 'starts'> | undefined> {
    return this.database.first(sql`
      UPDATE product_imports SET status = 'running', starts = starts + 1 WHERE id = ${id} AND ${OPEN} RETURNING options, origin, starts`);
  }

  /** Never waits: the import's own transaction holds the row at its end, and waiting updates would fill the pool. */
  async setProgress(id: string, progress: number): Promise<void> {
    await this.database.rows(sql`
      UPDATE product_imports SET progress = ${progress}
      WHERE id = (SELECT id FROM product_imports WHERE id = ${id} AND ${OPEN} AND progress <> ${progress} FOR UPDATE SKIP LOCKED)`);
  }

  /** False when it had ended before. */
  async finish(id: string, status: 'succeeded' | 'failed', result: ImportResult): Promise<boolean> {
    const ended = await this.database.rows(sql`
      UPDATE product_imports SET status = ${status}, progress = 100, result = ${JSON.stringify(result)},
        file = CASE WHEN (options ->> 'dryRun')::boolean THEN file END
      WHERE id = ${id} AND ${OPEN} RETURNING 1`);
    return ended.length > 0;
  }

  /** Creates an import with the same file as import `id`. Returns `undefined` if that file is no longer stored. */
  async copy(id: string, { options, origin }: Pick<ProductImport, 'options' | 'origin'>): Promise<string | undefined> {
    const insert = sql`
      INSERT INTO product_imports (status, file, options, origin)
      SELECT 'queued', file, ${JSON.stringify(options)}, ${JSON.stringify(origin)}
      FROM product_imports WHERE id = ${id} AND file IS NOT NULL RETURNING id`;
    return (await this.database.first<{ id: string }>(insert))?.id;
  }

  async purge(): Promise<void> {
    await this.database.rows(sql`
      UPDATE product_imports SET file = NULL WHERE file IS NOT NULL AND NOT ${OPEN} AND created_at < now() - interval '1 day'`);
    await this.database.purge('product_imports', sql`created_at < now() - interval '30 days'`);
  }

  keysOf(source: string): Promise<Omit<ImportedProduct, 'source' | 'stock'>[]> {
    return this.database.rows(sql`
      SELECT product_id AS "productId", exact, code, i.name FROM imported_products i JOIN products p ON p.id = i.product_id
      WHERE source = ${source} ORDER BY p.created_at, p.id`);
  }

  findImportRecords(productIds: string[]): Promise<ImportedProduct[]> {
    return this.database.rows(sql`
      SELECT product_id AS "productId", source, exact, code, name, stock FROM imported_products WHERE product_id = ANY (${productIds}::uuid[])`);
  }

  async saveImportRecords(importRecords: ImportedProduct[]): Promise<void> {
    await this.database.rows(sql`
      INSERT INTO imported_products (product_id, source, exact, code, name, stock)
      SELECT * FROM json_to_recordset(${JSON.stringify(importRecords)})
        AS given("productId" uuid, source text, exact text, code text, name text, stock json)
      ON CONFLICT (product_id) DO UPDATE SET source = excluded.source, exact = excluded.exact, code = excluded.code,
        name = excluded.name, stock = excluded.stock`);
  }
}
