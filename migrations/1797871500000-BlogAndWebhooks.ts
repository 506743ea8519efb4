import type { MigrationInterface, QueryRunner } from 'typeorm';

const EDITABLE = `
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  version integer NOT NULL DEFAULT 1,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  updated_at timestamptz NOT NULL DEFAULT clock_timestamp()`;

export class BlogAndWebhooks1797871500000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE posts (${EDITABLE},
        slug text COLLATE "C" NOT NULL UNIQUE,
        author_id uuid NOT NULL REFERENCES users ON DELETE RESTRICT,
        title text NOT NULL,
        body text NOT NULL,
        tags text[] NOT NULL,
        status text NOT NULL,
        published_at timestamptz,
        body_html text NOT NULL,
        search tsvector NOT NULL
      );
      CREATE INDEX ON posts (author_id);
      CREATE INDEX posts_newest_idx ON posts (coalesce(published_at, created_at), id);
      CREATE INDEX ON posts USING gin (tags);
      CREATE INDEX ON posts USING gin (search);

      CREATE TABLE comments (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        post_id uuid NOT NULL REFERENCES posts ON DELETE CASCADE,
        author_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
        body text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE INDEX ON comments (post_id, created_at, id);
      CREATE INDEX ON comments (author_id);

      CREATE TABLE webhook_endpoints (${EDITABLE},
        url text NOT NULL,
        events text[] NOT NULL,
        active boolean NOT NULL DEFAULT true,
        secret bytea NOT NULL,
        previous_secret bytea,
        rotated_at timestamptz
      );

      CREATE TABLE webhook_deliveries (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        endpoint_id uuid NOT NULL REFERENCES webhook_endpoints ON DELETE CASCADE,
        event_id uuid NOT NULL,
        type text NOT NULL,
        body text NOT NULL,
        status text NOT NULL DEFAULT 'pending',
        turn integer NOT NULL DEFAULT 0,
        attempts jsonb NOT NULL DEFAULT '[]',
        next_try_at timestamptz,
        created_at timestamptz NOT NULL DEFAULT now(),
        UNIQUE (event_id, endpoint_id)
      );
      CREATE INDEX ON webhook_deliveries (endpoint_id, created_at, id);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE webhook_deliveries, webhook_endpoints, comments, posts');
  }
}
