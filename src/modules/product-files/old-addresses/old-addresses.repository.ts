import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';

@Injectable()
export class OldAddressesRepository {
  constructor(private readonly database: Database) {}

  async save(addresses: [path: string, productId: string][]): Promise<void> {
    const [paths, productIds] = [addresses.map(([path]) => path), addresses.map(([, productId]) => productId)];
    await this.database.rows(sql`
      INSERT INTO old_product_addresses (path, product_id)
      SELECT * FROM unnest(${paths}::text[], ${productIds}::uuid[]) given (path, id)
      WHERE given.id IS DISTINCT FROM (SELECT product_id FROM old_product_addresses stored WHERE stored.path = given.path)
      ON CONFLICT (path) DO UPDATE SET product_id = excluded.product_id`);
  }

  /** The slug of the active product that had the first of `paths`, or else has or had `slug`. */
  async findSlug(paths: string[], slug: string | null): Promise<string | undefined> {
    const found = await this.database.first<{ slug: string }>(sql`
      SELECT p.slug FROM (
        SELECT product_id AS id, array_position(${paths}::text[], path) AS rank FROM old_product_addresses WHERE path = ANY (${paths}::text[])
        UNION ALL SELECT id, 100 FROM products WHERE slug = ${slug}
        UNION ALL SELECT owner_id, 101 FROM old_slugs WHERE kind = 'product' AND slug = ${slug}
      ) owners JOIN products p USING (id)
      WHERE p.status = 'active' ORDER BY rank LIMIT 1`);
    return found?.slug;
  }
}
