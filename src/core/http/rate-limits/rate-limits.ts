import { Injectable } from '@nestjs/common';
import { RateLimited } from '#core/common/common.errors.js';
import type { DomainError } from '#core/common/domain-error.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { RateLimitsRepository } from './rate-limits.repository.js';
import { RedisWindows } from './redis-windows.js';

export interface Limit {
  name: string;
  tries: number;
  seconds: number;
}

export function rateLimitedFor(seconds: number): DomainError {
  return Object.assign(new RateLimited(), { retryAfter: Math.max(1, Math.ceil(seconds)) });
}

/**
 * Rate limits shared by all instances: in Redis if it is available, or else in PostgreSQL. Call it outside a unit of
 * work, since a rollback would undo the count.
 */
@Injectable()
export class RateLimits {
  private readonly running = new Map<string, Promise<unknown>>();

  constructor(
    private readonly rateLimitsRepository: RateLimitsRepository,
    private readonly redisWindows: RedisWindows,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  /** Counts a try by `subject`, and throws when it is one too many. */
  async count(limit: Limit, subject: string): Promise<void> {
    const seconds = await this.secondsToWait(limit, subject);
    if (seconds !== undefined) throw rateLimitedFor(seconds);
  }

  /** Counts a try, and gives `undefined` while it is within the limit. */
  async secondsToWait(limit: Limit, subject: string): Promise<number | undefined> {
    if (!this.settings.RATE_LIMIT) return undefined;
    const key = this.keyOf(limit, subject);
    const { tries, secondsLeft } =
      (await this.redisWindows.count(key, limit.seconds)) ??
      (await this.rateLimitsRepository.count(key, limit.seconds));
    return tries > limit.tries ? secondsLeft : undefined;
  }

  /**
   * Limits failed attempts, which are those that return a falsy value. Each is counted before it runs and uncounted if
   * it succeeds, so that parallel guesses cannot exceed the limit. Attempts for one subject run one at a time, so that
   * parallel correct ones are not refused.
   */
  limitFailures<T>(limit: Limit, subject: string, attempt: () => Promise<T>): Promise<T> {
    if (!this.settings.RATE_LIMIT) return attempt();
    const key = this.keyOf(limit, subject);
    const countedAttempt = async (): Promise<T> => {
      await this.count(limit, subject);
      const result = await attempt();
      if (result && !(await this.redisWindows.uncount(key))) await this.rateLimitsRepository.uncount(key);
      return result;
    };
    const queued = (this.running.get(key) ?? Promise.resolve()).then(countedAttempt, countedAttempt);
    this.running.set(key, queued);
    return queued.finally(() => {
      if (this.running.get(key) === queued) this.running.delete(key);
    });
  }

  @Scheduled('clean-up.rate-limits', HOURLY)
  cleanUp(): Promise<void> {
    return this.rateLimitsRepository.purge();
  }

  private keyOf(limit: Limit, subject: string): string {
    return this.keyring.derive('rate limits', `${limit.name} ${subject}`);
  }
}
