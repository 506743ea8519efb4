import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The category tree, attributes, ranked search, synonyms and old slugs. */
export class Catalog1798200000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE categories
        ADD parent_id uuid REFERENCES categories ON DELETE RESTRICT,
        ADD position integer NOT NULL DEFAULT 0,
        ADD image json,
        ADD seo_title text,
        ADD seo_description text;
      UPDATE categories c SET position = sorted.position
      FROM (SELECT id, row_number() OVER (ORDER BY slug) - 1 AS position FROM categories) sorted WHERE sorted.id = c.id;
      CREATE INDEX ON categories (parent_id);

      ALTER TABLE variants
        ADD weight_grams integer,
        ADD image_id uuid,
        ADD in_stock boolean NOT NULL GENERATED ALWAYS AS (stock IS NULL OR stock > 0) STORED;
      DROP INDEX variants_product_id_position_idx;
      CREATE INDEX variants_of_product_idx ON variants (product_id, position) INCLUDE (archived, price, in_stock);
      -- TypeORM reads a generated column's expression from here, when it compares entities and tables.
      CREATE TABLE IF NOT EXISTS typeorm_metadata (
        type varchar NOT NULL, database varchar, schema varchar, "table" varchar, name varchar, value text
      );
      INSERT INTO typeorm_metadata
      VALUES ('GENERATED_COLUMN', current_database(), current_schema(), 'variants', 'in_stock', 'stock IS NULL OR stock > 0');

      ALTER TABLE products
        ADD category_ids uuid[] NOT NULL DEFAULT '{}',
        ADD attributes json NOT NULL DEFAULT '{}',
        ADD metadata jsonb NOT NULL DEFAULT '{}',
        ADD seo_title text,
        ADD seo_description text,
        ADD facet_values text[] COLLATE "C" NOT NULL DEFAULT '{}',
        ADD units_sold bigint NOT NULL DEFAULT 0;
      UPDATE products p SET facet_values = offered.facet_values FROM (
        SELECT product_id, array_agg('o' || key || chr(31) || value ORDER BY key, position) AS facet_values FROM (
          SELECT product_id, key, value, min(position) AS position FROM variants, json_each_text(options)
          WHERE NOT archived GROUP BY 1, 2, 3
        ) options GROUP BY 1
      ) offered WHERE offered.product_id = p.id;
      DROP INDEX products_category_id_idx;
      CREATE INDEX ON products (category_id, status);
      CREATE INDEX ON products (units_sold, id);
      CREATE INDEX products_category_ids_idx ON products USING gin (category_ids) WITH (fastupdate = off) WHERE category_ids <> '{}';
      CREATE INDEX products_tags_idx ON products USING gin (tags) WITH (gin_pending_list_limit = 128) WHERE tags <> '{}';
      CREATE INDEX products_facet_values_idx ON products USING gin (facet_values) WITH (gin_pending_list_limit = 128)
        WHERE facet_values <> '{}';

      -- Ranking reads the terms many times, so they are kept uncompressed while they fit in a page.
      CREATE TABLE search_documents (
        product_id uuid PRIMARY KEY REFERENCES products ON DELETE CASCADE,
        status text NOT NULL,
        name_words smallint NOT NULL,
        terms tsvector NOT NULL
      ) WITH (toast_tuple_target = 8160);
      CREATE INDEX search_documents_terms_idx ON search_documents USING gin (terms) WITH (gin_pending_list_limit = 256);

      CREATE TABLE search_words (
        word text COLLATE "C",
        id uuid DEFAULT gen_random_uuid(),
        trigrams tsvector NOT NULL,
        PRIMARY KEY (word, id)
      );
      CREATE INDEX search_words_trigrams_idx ON search_words USING gin (trigrams) WITH (gin_pending_list_limit = 64);

      CREATE TABLE synonyms (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        version integer NOT NULL DEFAULT 1,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        updated_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        words text[] NOT NULL,
        keys text[] COLLATE "C" NOT NULL
      );
      CREATE INDEX synonyms_keys_idx ON synonyms USING gin (keys) WITH (fastupdate = off);

      CREATE TABLE search_misses (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        query text NOT NULL UNIQUE,
        count integer NOT NULL DEFAULT 1,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        last_searched_at timestamptz NOT NULL DEFAULT clock_timestamp()
      );

      CREATE TABLE old_slugs (
        kind text,
        slug text COLLATE "C",
        owner_id uuid NOT NULL,
        PRIMARY KEY (kind, slug)
      );
      CREATE INDEX ON old_slugs (owner_id);

      -- A store indexes its products as it starts. The job is for one that is already waiting for this migration.
      DO $$ BEGIN
        IF EXISTS (SELECT FROM products) THEN PERFORM graphile_worker.add_job('search.index-missing'); END IF;
      END $$;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      
      DELETE FROM typeorm_metadata WHERE "table" = 'variants' AND name = 'in_stock';
      DO $$ BEGIN IF NOT EXISTS (SELECT FROM typeorm_metadata) THEN DROP TABLE typeorm_metadata; END IF; END $$;
      DROP TABLE old_slugs, search_misses, synonyms, search_words, search_documents;
      DROP INDEX products_category_id_status_idx, products_tags_idx;
      CREATE INDEX ON products (category_id);
      ALTER TABLE products DROP category_ids, DROP attributes, DROP metadata, DROP seo_title, DROP seo_description,
        DROP facet_values, DROP units_sold;
      ALTER TABLE variants DROP weight_grams, DROP image_id, DROP in_stock;
      CREATE INDEX ON variants (product_id, position);
      ALTER TABLE categories DROP parent_id, DROP position, DROP image, DROP seo_title, DROP seo_description;
    `);
  }
}
