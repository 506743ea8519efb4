import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import type { ImportedProduct } from './imported-product.entity.js';
import { ProductImport } from './product-import.entity.js';
import type { ImportOptions } from './import-options.dto.js';
import type { ImportResult, ProductImportQuery } from './product-imports.dto.js';
import { ImportRuns } from './runs/import-runs.js';

@Injectable()
export class ProductImportsRepository extends ImportRuns<ImportOptions, ImportResult> {
  constructor(
    @InjectRepository(ProductImport) private readonly productImportRepository: Repository<ProductImport>,
    database: Database,
    private readonly pager: Pager,
  ) {
    super(database, 'product_imports');
  }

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

  /** Creates an import with the same file as import `id`. Returns `undefined` if that file is no longer stored. */
  async copy(id: string, { options, origin }: Pick<ProductImport, 'options' | 'origin'>): Promise<string | undefined> {
    const insert = sql`
      INSERT INTO product_imports (status, file, options, origin)
      SELECT 'queued', file, ${JSON.stringify(options)}, ${JSON.stringify(origin)}
      FROM product_imports WHERE id = ${id} AND file IS NOT NULL RETURNING id`;
    return (await this.database.first<{ id: string }>(insert))?.id;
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
