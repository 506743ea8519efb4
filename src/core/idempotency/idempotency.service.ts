import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { defineError } from '../errors/domain-error.js';
import { HOURLY, Scheduled } from '../jobs/job.js';
import { IdempotencyRepository } from './idempotency.repository.js';

export const IdempotencyKeyReused = defineError(422, 'idempotency_key_reused', 'This key was used with another body.');

export interface Claim<Answer> {
  /** The first answer, when the request is a repeat. */
  earlier?: Answer;
  remember: (answer: Answer) => Promise<void>;
}

/** Makes an operation safe to repeat. Its record commits or rolls back with the unit of work. */
@Injectable()
export class IdempotencyService {
  constructor(private readonly records: IdempotencyRepository) {}

  /** Call it first in the unit of work: a twin request then waits here, holding no other lock. */
  async claim<Answer extends object>(scope: string, key: string | undefined, request: object): Promise<Claim<Answer>> {
    if (key === undefined) return { remember: () => Promise.resolve() };

    const fingerprint = createHash('sha256').update(JSON.stringify(request, sortKeys)).digest();
    const record = await this.records.claim(scope, key, fingerprint);
    if (!fingerprint.equals(record.fingerprint)) throw IdempotencyKeyReused.at('Idempotency-Key');
    return {
      earlier: (record.answer ?? undefined) as Answer | undefined,
      remember: (answer) => this.records.saveAnswer(scope, key, answer),
    };
  }

  /** Drops a caller's stored answers, with whatever personal data they hold. */
  forget(scope: string): Promise<void> {
    return this.records.delete(scope);
  }

  @Scheduled('clean-up.idempotency-records', HOURLY)
  cleanUp(): Promise<void> {
    return this.records.purge(48);
  }
}

function sortKeys(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
