import { Injectable } from '@nestjs/common';
import { columnSet } from '#core/database/column-set.js';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { documentOf, type SearchedProduct } from './document.js';
import { trigramsOf } from './typos.js';
import { isSpelled } from './words.js';

const DOCUMENT = columnSet({ productId: 'uuid', status: 'text', nameWords: 'smallint', terms: 'tsvector' });
const WORD = columnSet({ word: 'text', trigrams: 'tsvector' });

@Injectable()
export class SearchIndexRepository {
  constructor(private readonly database: Database) {}

  /** Writes the documents of locked or new products, and their new words, in one statement. */
  async save(products: SearchedProduct[]): Promise<void> {
    const derived = products.map(documentOf);
    const words = new Set<string>();
    for (const one of derived) for (const word of one.words) if (!words.has(word) && isSpelled(word)) words.add(word);
    await this.database.unprepared(sql`
      WITH new_words AS (
        INSERT INTO search_words (${WORD.names})
        SELECT * FROM ${WORD.rows([...words].map((word) => ({ word, trigrams: trigramsOf(word) })))}
        WHERE (SELECT true FROM search_words WHERE word = given.word LIMIT 1) IS NULL
      )
      INSERT INTO search_documents AS d (${DOCUMENT.names})
      SELECT * FROM ${DOCUMENT.rows(derived.map(({ document }) => document))}
      ON CONFLICT (product_id) DO UPDATE SET status = excluded.status, name_words = excluded.name_words, terms = excluded.terms
      WHERE (d.status, d.name_words, d.terms) <> (excluded.status, excluded.name_words, excluded.terms)`);
  }

  /** The products without a document. There are none to find in a store that is not migrated yet. */
  async missingIds(): Promise<string[]> {
    const { migrated } = await this.database.one<{ migrated: boolean }>(
      sql`SELECT to_regclass('search_documents') IS NOT NULL AS migrated`,
    );
    if (!migrated) return [];
    const rows = await this.database.unprepared<{ id: string }>(
      sql`SELECT id FROM products p WHERE NOT EXISTS (SELECT FROM search_documents WHERE product_id = p.id) ORDER BY id`,
    );
    return rows.map(({ id }) => id);
  }

  /** Readies the index after a large write. Without fresh statistics, searches are planned for the tables as they were. */
  async analyze(): Promise<void> {
    await this.database.rows(sql`ANALYZE (SKIP_LOCKED) search_documents, search_words`);
  }
}
