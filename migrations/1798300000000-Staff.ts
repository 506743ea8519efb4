import type { MigrationInterface, QueryRunner } from 'typeorm';

const EDITABLE = `
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  version integer NOT NULL DEFAULT 1,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  updated_at timestamptz NOT NULL DEFAULT clock_timestamp()`;

export class Staff1798300000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    // No address counts as claimed, since it was not recorded who used a verification link.
    await runner.query(`
      CREATE TABLE staff_roles (${EDITABLE}, name text NOT NULL UNIQUE, permissions text[] NOT NULL);
      CREATE TABLE customer_groups (${EDITABLE}, name text NOT NULL UNIQUE);
      ALTER TABLE users
        ADD role_ids uuid[] NOT NULL DEFAULT '{}',
        ADD email_claimed boolean NOT NULL DEFAULT false,
        ADD last_sign_in_at timestamptz,
        ADD customer_group_id uuid REFERENCES customer_groups ON DELETE SET NULL;
      CREATE INDEX users_customer_group_id_idx ON users (customer_group_id) WHERE customer_group_id IS NOT NULL;
      UPDATE users u SET last_sign_in_at = s.latest
      FROM (SELECT user_id, max(created_at) AS latest FROM sessions GROUP BY 1) s WHERE s.user_id = u.id;
      ALTER TABLE api_keys ADD permissions text[];
      CREATE TABLE invitations (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        email text NOT NULL UNIQUE,
        roles text[] NOT NULL,
        role_ids uuid[] NOT NULL,
        invited_by uuid NOT NULL REFERENCES users ON DELETE CASCADE,
        created_at timestamptz NOT NULL DEFAULT now(),
        expires_at timestamptz NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    // A narrowed key would otherwise get all the rights of its roles.
    await runner.query(`
      DELETE FROM api_keys WHERE permissions IS NOT NULL;
      ALTER TABLE api_keys DROP permissions;
      ALTER TABLE users DROP role_ids, DROP email_claimed, DROP last_sign_in_at, DROP customer_group_id;
      DROP TABLE invitations, customer_groups, staff_roles;
    `);
  }
}
