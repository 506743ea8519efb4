import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { Settings } from '#core/config/settings.js';
import { Redis } from '#core/database/redis.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Broadcast } from '#core/messaging/events/broadcast.js';
import { Metrics } from '#core/telemetry/metrics.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import { type CacheEntry, EVERYTHING, type CacheBackend } from './cache-backend.js';
import { MemoryCacheBackend } from './memory-cache-backend.js';
import { RedisCacheBackend } from './redis-cache-backend.js';

/**
 * Caches whole responses of the endpoints that declare `cache`. Services only invalidate it and never read it, so no
 * business rule depends on stale data.
 */
@Injectable()
export class ResponseCache {
  private readonly backend?: CacheBackend;
  private readonly lookups: Counter;

  constructor(
    unitOfWork: UnitOfWork,
    broadcast: Broadcast,
    redis: Redis,
    private readonly settings: Settings,
    metrics: Metrics,
    private readonly customFieldRegistry: CustomFieldRegistry,
  ) {
    const seconds = settings.CACHE_TTL_SECONDS;
    if (seconds > 0)
      this.backend = settings.REDIS_URL
        ? new RedisCacheBackend(redis, unitOfWork, seconds)
        : new MemoryCacheBackend(broadcast, unitOfWork, seconds);
    this.lookups = metrics.counter('cache_lookups_total', 'Answers looked for in the cache', ['result']);
  }

  get enabled(): boolean {
    return this.backend !== undefined;
  }

  async getOrLoad(url: string, load: () => Promise<CacheEntry>): Promise<CacheEntry> {
    // Redis outlives a deployment, and must not go on showing a custom field that has become private.
    // An instance that has not heard of new store settings yet must not fill the cache for those that have.
    const key = `${this.customFieldRegistry.publicDigest} ${this.settings.storeVersion} ${url}`;
    const found = await this.backend?.find(key);
    this.lookups.inc({ result: typeof found === 'object' ? 'hit' : 'miss' });
    if (typeof found === 'object') return found;
    const entry = await load();
    if (found !== undefined) await this.backend?.set(key, { ...entry, tags: [EVERYTHING, ...entry.tags] }, found);
    return entry;
  }

  /** Invalidates the responses with any of these tags, on every instance, once the unit of work has committed. */
  invalidate(...tags: string[]): void {
    this.backend?.invalidate(tags);
  }
}
