import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { defineError } from '#core/common/domain-error.js';
import { Keyring } from '#core/config/keyring.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { IdempotencyRepository } from './idempotency.repository.js';

export const IdempotencyKeyReused = defineError(422, 'idempotency_key_reused', 'This key was used with another body.');

const OutcomeUnknown = defineError(
  409,
  'outcome_unknown',
  'This was sent before, and has not finished. See whether it went through before you repeat it.',
);

export interface Claim<Answer> {
  /** The first answer, when the request is a repeat. */
  earlier?: Answer;
  remember: (answer: Answer) => Promise<void>;
}

/** Makes an operation safe to repeat. Its record commits or rolls back with the unit of work. */
@Injectable()
export class IdempotencyService {
  constructor(
    private readonly idempotencyRepository: IdempotencyRepository,
    private readonly keyring: Keyring,
  ) {}

  /** Call it first in the unit of work: a twin request then waits here, holding no other lock. */
  async claim<Answer extends object>(scope: string, key: string | undefined, request: object): Promise<Claim<Answer>> {
    if (key === undefined) return { remember: () => Promise.resolve() };

    const fingerprint = createHash('sha256').update(JSON.stringify(request, sortKeys)).digest();
    const record = await this.idempotencyRepository.claim(scope, key, fingerprint);
    if (!fingerprint.equals(record.fingerprint)) throw IdempotencyKeyReused.at('Idempotency-Key');
    return {
      earlier: (record.answer ?? undefined) as Answer | undefined,
      remember: (answer) => this.idempotencyRepository.saveAnswer(scope, key, answer),
    };
  }

  /**
   * For work that cannot lie in one transaction. A twin waits for the first one's answer, and a failure frees the key.
   * The answer may hold a secret, so it is sealed under the key, of which only a keyed hash is stored.
   */
  async once<Answer extends object>(scope: string, key: string, work: () => Promise<Answer>): Promise<Answer> {
    const [hash, purpose] = [this.keyring.derive('once', key), `answer to ${key}`];
    for (const deadline = Date.now() + 30_000; !(await this.idempotencyRepository.insert(scope, hash));) {
      await sleep(50);
      const stored = (await this.idempotencyRepository.answerOf(scope, hash)) as { sealed: string } | null | undefined;
      const text = stored && this.keyring.decrypt(purpose, Buffer.from(stored.sealed, 'base64'));
      if (text) return JSON.parse(text) as Answer;
      if (Date.now() > deadline) throw new OutcomeUnknown();
    }
    const answer = await work().catch(async (error: unknown) => {
      await this.idempotencyRepository.release(scope, hash);
      throw error;
    });
    const sealed = this.keyring.encrypt(purpose, JSON.stringify(answer)).toString('base64');
    // The work is done, and must not look failed.
    await this.idempotencyRepository.saveAnswer(scope, hash, { sealed }).catch(() => undefined);
    return answer;
  }

  /** Drops a caller's stored answers, with whatever personal data they hold. */
  forget(scope: string): Promise<void> {
    return this.idempotencyRepository.delete(scope);
  }

  @Scheduled('clean-up.idempotency-records', HOURLY)
  cleanUp(): Promise<void> {
    return this.idempotencyRepository.purge(48);
  }
}

function sortKeys(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
