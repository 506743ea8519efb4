import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Profiles, links, second factors, providers, API keys, rate limits, the audit log, and the leases of job workers. */
export class AccountsAndJobs1797867000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE users
        ADD email_verified boolean NOT NULL DEFAULT false,
        ADD pending_email text,
        ADD username text,
        ADD bio text NOT NULL DEFAULT '',
        ADD closed_at timestamptz,
        ALTER password_hash DROP NOT NULL,
        DROP CONSTRAINT users_email_key;
      CREATE UNIQUE INDEX users_email_key ON users (email) WHERE email IS NOT NULL;
      CREATE UNIQUE INDEX users_username_key ON users (username) WHERE username IS NOT NULL;
      UPDATE users SET email_verified = true WHERE 'admin' = ANY (roles);

      ALTER TABLE sessions ADD ip text, ADD user_agent text;

      CREATE TABLE account_links (
        hash bytea PRIMARY KEY,
        purpose text NOT NULL,
        user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
        email text NOT NULL,
        epoch integer NOT NULL,
        expires_at timestamptz NOT NULL
      );
      CREATE INDEX ON account_links (user_id);

      CREATE TABLE second_factors (
        user_id uuid PRIMARY KEY REFERENCES users ON DELETE CASCADE,
        encrypted_secret bytea NOT NULL,
        enabled boolean NOT NULL,
        last_step bigint NOT NULL,
        recovery_hashes text[] NOT NULL
      );

      CREATE TABLE api_keys (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
        name text NOT NULL,
        hash bytea NOT NULL UNIQUE,
        roles text[] NOT NULL,
        expires_at timestamptz,
        last_used_at timestamptz,
        created_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE INDEX ON api_keys (user_id);

      CREATE TABLE identities (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
        provider text NOT NULL,
        issuer text NOT NULL,
        subject text NOT NULL,
        email text,
        created_at timestamptz NOT NULL DEFAULT now(),
        UNIQUE (issuer, subject)
      );
      CREATE INDEX ON identities (user_id);

      CREATE TABLE provider_flows (
        state_hash bytea PRIMARY KEY,
        provider text NOT NULL,
        return_url text NOT NULL,
        verifier_hash bytea NOT NULL,
        ticket_hash bytea UNIQUE,
        profile json,
        expires_at timestamptz NOT NULL
      );

      CREATE TABLE rate_limit_windows (
        key text COLLATE "C" PRIMARY KEY,
        tries integer NOT NULL,
        ends_at timestamptz NOT NULL
      );

      CREATE TABLE job_leases (
        worker_id text PRIMARY KEY,
        expires_at timestamptz NOT NULL
      );

      CREATE TABLE audit_entries (
        id uuid PRIMARY KEY,
        at timestamptz NOT NULL,
        action text NOT NULL,
        actor_id uuid,
        api_key_id uuid,
        target_id uuid,
        changes json NOT NULL,
        details json NOT NULL,
        request_id text
      );
      CREATE INDEX ON audit_entries (at, id);
      CREATE INDEX ON audit_entries (actor_id, at, id);
      CREATE INDEX ON audit_entries (target_id, at, id);
      CREATE INDEX ON audit_entries (request_id);

      CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN RAISE '% is append-only', TG_TABLE_NAME; END
      $$;
      CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_entries EXECUTE FUNCTION refuse_change();
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE audit_entries, job_leases, rate_limit_windows, provider_flows, identities, api_keys, second_factors, account_links;
      DROP FUNCTION refuse_change;
      ALTER TABLE sessions DROP ip, DROP user_agent;
      -- A well-formed hash that no password matches.
      UPDATE users SET password_hash = '$argon2id$v=19$m=19456,t=2,p=1$' || repeat('A', 22) || '$' || repeat('A', 43)
      WHERE password_hash IS NULL;
      DROP INDEX users_email_key;
      ALTER TABLE users
        ADD UNIQUE (email),
        DROP email_verified, DROP pending_email, DROP username, DROP bio, DROP closed_at,
        ALTER password_hash SET NOT NULL;
    `);
  }
}
