import { hashToken } from '#core/common/tokens.js';
import { VERSION } from '#core/config/version.js';
import type { Redis } from '#core/database/redis.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import type { CacheEntry, CacheBackend } from './cache-backend.js';

/** Redis's own clock, in microseconds, so that instances need not agree on the time. */
const NOW = `local time = redis.call('TIME') local now = time[1] .. string.format('%06d', time[2])`;

const FIND = `
  local found = redis.call('HMGET', KEYS[1], 'begun', 'tags', 'etag', 'text')
  ${NOW}
  if not found[1] then return now end
  for _, tag in ipairs(cjson.decode(found[2])) do
    if tonumber(redis.call('GET', ARGV[1] .. tag) or 0) >= tonumber(found[1]) then return now end
  end
  return {found[3], found[4]}`;

// The TTL counts from when the read began, so an entry always expires before the invalidations that apply to it.
const SET = `
  redis.call('HSET', KEYS[1], 'begun', ARGV[1], 'tags', ARGV[2], 'etag', ARGV[3], 'text', ARGV[4])
  return redis.call('PEXPIREAT', KEYS[1], ARGV[5])`;

const INVALIDATE = `${NOW} for _, key in ipairs(KEYS) do redis.call('SET', key, now, 'EX', ARGV[1]) end return 1`;

/** Keeps entries in Redis, shared by all instances. */
export class RedisCacheBackend implements CacheBackend {
  private readonly invalidationPrefix: string;
  /** After a failed invalidation, the cache is bypassed until all entries have expired. */
  private bypassUntil = 0;

  constructor(
    private readonly redis: Redis,
    private readonly unitOfWork: UnitOfWork,
    private readonly seconds: number,
  ) {
    this.invalidationPrefix = `${redis.prefix}dropped:`;
  }

  async find(key: string): Promise<CacheEntry | number | undefined> {
    if (performance.now() < this.bypassUntil) return undefined;
    const found = (await this.redis.tryCommand((client) =>
      client.eval(FIND, 1, this.keyOf(key), this.invalidationPrefix),
    )) as string | [string, string] | undefined;
    return Array.isArray(found)
      ? { etag: found[0], text: found[1], tags: [] }
      : found === undefined
        ? undefined
        : Number(found);
  }

  async set(key: string, { tags, etag, text }: CacheEntry, readAt: number): Promise<void> {
    const expiry = Math.floor(readAt / 1000) + this.seconds * 1000;
    await this.redis.tryCommand((client) =>
      client.eval(SET, 1, this.keyOf(key), readAt, JSON.stringify(tags), etag, text, expiry),
    );
  }

  invalidate(tags: string[]): void {
    const keys = tags.map((tag) => this.invalidationPrefix + tag);
    this.unitOfWork.afterCommit(async () => {
      if (await this.redis.tryCommand((client) => client.eval(INVALIDATE, keys.length, ...keys, this.seconds + 1)))
        return;
      this.bypassUntil = performance.now() + this.seconds * 1000;
    });
  }

  private keyOf(key: string): string {
    return `${this.redis.prefix}answer:${VERSION}:${hashToken(key).toString('base64url')}`;
  }
}
