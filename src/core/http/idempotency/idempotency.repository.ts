import { Injectable } from '@nestjs/common';
import { Database, type Selection } from '#core/database/database.js';
import { joined, rawSql, sql } from '#core/database/sql.js';
import type { IdempotencyRecord } from './idempotency-record.entity.js';

type Answered = Pick<IdempotencyRecord, 'scope' | 'key' | 'answer' | 'subjectId'>;

/** One WITH query for each answer. A unit of work seldom has more than one. */
function answered(records: Answered[]): Selection {
  const updates = records.map(
    ({ scope, key, answer, subjectId }, index) => sql`
      ${rawSql(`answered_${index}`)} AS (
        UPDATE idempotency_records SET answer = ${JSON.stringify(answer)}, subject_id = ${subjectId}
        WHERE scope = ${scope} AND key = ${key}
      )`,
  );
  return { queries: joined(updates, ', '), value: sql`NULL` };
}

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

  async deleteBySubject(subjectId: string): Promise<void> {
    await this.database.rows(sql`DELETE FROM idempotency_records WHERE subject_id = ${subjectId}`);
  }

  saveAnswerAtCommit(record: Answered): void {
    this.database.atCommit(answered, record);
  }

  async saveAnswer(scope: string, key: string, answer: object): Promise<void> {
    await this.database.rows(sql`
      UPDATE idempotency_records SET answer = ${JSON.stringify(answer)} WHERE scope = ${scope} AND key = ${key}`);
  }
}
