import { Injectable } from '@nestjs/common';
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineError } from '#core/common/domain-error.js';
import { Keyring } from '#core/config/keyring.js';
import { together } from '#core/database/together.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { IdempotencyRepository } from './idempotency.repository.js';

export const IdempotencyKeyReused = defineError(422, 'idempotency_key_reused', 'This key was used with another body.');

const OutcomeUnknown = defineError(
  409,
  'outcome_unknown',
  'This was sent before, and has not finished. See whether it went through before you repeat it.',
);

export interface RepeatableCall<Answer = never> {
  /** The operation and the caller that the key belongs to. It is stored, so it never changes. */
  scope: string;
  /** Without a key, the work simply runs. */
  key: string | undefined;
  /** All that was asked for. The same key with another request is refused. */
  request: object;
  /** Gives the id of the record whose personal data the answer holds, for `forgetSubject`. */
  subjectOf?: (answer: Answer) => string;
}

/** An operation in three parts. For a repeat, the outcome of the first two is ignored. */
export interface Steps<Facts, Answer> {
  /** Runs before the unit of work, so it may call other servers. It is skipped when the answer is already stored. */
  prepare?: () => Promise<unknown>;
  /** Fetches what `write` needs, in the same round trip as the key's check. */
  read: () => Promise<Facts>;
  write: (facts: Facts) => Promise<Answer>;
}

/** Makes an operation safe to repeat. Its record commits or rolls back with the unit of work. */
@Injectable()
export class IdempotencyService {
  constructor(
    private readonly idempotencyRepository: IdempotencyRepository,
    private readonly keyring: Keyring,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /**
   * Runs `work` in a unit of work, or gives the answer that it gave before under the same key. A second request with
   * that key waits for the first, holding no other lock.
   */
  run<Answer extends object>(call: RepeatableCall<NoInfer<Answer>>, work: () => Promise<Answer>): Promise<Answer> {
    return this.runSteps(call, { read: () => Promise.resolve(), write: work });
  }

  /** As `run`, for an operation that calls another server first, or that should save a round trip. */
  async runSteps<Facts, Answer extends object>(
    { scope, key, request, subjectOf }: RepeatableCall<NoInfer<Answer>>,
    { prepare, read, write }: Steps<Facts, Answer>,
  ): Promise<Answer> {
    if (key === undefined) {
      await prepare?.();
      return this.unitOfWork.run(async () => write(await read()));
    }

    const fingerprint = createHash('sha256').update(JSON.stringify(request, sortKeys)).digest();
    const isDue = prepare && !(await this.idempotencyRepository.answerOf(scope, key));
    // A failure waits for the key's check, because a twin may have succeeded meanwhile.
    const [prepared] = await Promise.allSettled([isDue && prepare()]);
    return this.unitOfWork.run(async () => {
      const [record, [facts]] = await together(
        this.idempotencyRepository.claim(scope, key, fingerprint),
        Promise.allSettled([read()]),
      );
      if (!fingerprint.equals(record.fingerprint)) throw IdempotencyKeyReused.at('Idempotency-Key');
      if (record.answer) return record.answer as Answer;
      if (prepared.status === 'rejected') throw prepared.reason;
      if (facts.status === 'rejected') throw facts.reason;

      const answer = await write(facts.value);
      this.idempotencyRepository.saveAnswerAtCommit({ scope, key, answer, subjectId: subjectOf?.(answer) ?? null });
      return answer;
    });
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

  /** Drops the stored answers that show this record, whoever asked. */
  forgetSubject(subjectId: string): Promise<void> {
    return this.idempotencyRepository.deleteBySubject(subjectId);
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
