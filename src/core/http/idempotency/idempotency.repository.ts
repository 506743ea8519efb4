import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import type { IdempotencyRecord } from './idempotency-record.entity.js';

@Injectable()
export class IdempotencyRepository {
  constructor(private readonly database: Database) {}

  /** Inserts the record, or gives the one that exists. It waits for a transaction that holds the same key. */
  claim(scope: string, key: string, fingerprint: Buffer): Promise<Pick<IdempotencyRecord, 'fingerprint' | 'answer'>> {
    return this.database.one(sql`
      INSERT INTO idempotency_records AS record (scope, key, fingerprint) VALUES (${scope}, ${key}, ${fingerprint})
      ON CONFLICT (scope, key) DO UPDATE SET fingerprint = record.fingerprint
      RETURNING fingerprint, answer`);
  }

  /** Whether the key was free. */
  async insert(scope: string, key: string): Promise<boolean> {
    const insert = sql`INSERT INTO idempotency_records (scope, key, fingerprint) VALUES (${scope}, ${key}, '') ON CONFLICT DO NOTHING RETURNING 1`;
    return (await this.database.rows(insert)).length > 0;
  }

  async answerOf(scope: string, key: string): Promise<unknown> {
    return (
      await this.database.first<IdempotencyRecord>(
        sql`SELECT answer FROM idempotency_records WHERE scope = ${scope} AND key = ${key}`,
      )
    )?.answer;
  }

  async release(scope: string, key: string): Promise<void> {
    await this.database.rows(sql`DELETE FROM idempotency_records WHERE scope = ${scope} AND key = ${key}`);
  }

  purge(hours: number): Promise<void> {
    return this.database.purge('idempotency_records', sql`created_at < now() - make_interval(hours => ${hours})`);
  }

  async delete(scope: string): Promise<void> {
    await this.database.rows(sql`DELETE FROM idempotency_records WHERE scope = ${scope}`);
  }

  async saveAnswer(scope: string, key: string, answer: object): Promise<void> {
    await this.database.rows(sql`
      UPDATE idempotency_records SET answer = ${JSON.stringify(answer)} WHERE scope = ${scope} AND key = ${key}`);
  }
}
