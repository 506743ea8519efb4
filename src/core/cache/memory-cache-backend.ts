import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import type { Broadcast, Listener, Topic } from '#core/messaging/events/broadcast.js';
import { type CacheEntry, EVERYTHING, type CacheBackend } from './cache-backend.js';

const INVALIDATIONS: Topic<{ from: string; tags: string[] }> = { name: 'cache' };
const MAX_CHARACTERS = 16_000_000;
const MAX_TRACKED_TAGS = 20_000;
/** The most tags that fit in one broadcast message. */
const MAX_SENT_TAGS = 150;

/** Keeps entries in this process's memory, and broadcasts invalidations to the other processes. */
export class MemoryCacheBackend implements CacheBackend {
  private readonly id = randomUUID();
  private readonly entries: LRUCache<string, CacheEntry & { readAt: number }>;
  private readonly invalidatedAt = new Map<string, number>();
  private clock = 0;
  private listening = false;
  private readonly listener: Listener<{ from: string; tags: string[] }> = {
    onMessage: ({ from, tags }) => {
      if (from !== this.id) this.markInvalidated(tags);
    },
    onDisconnect: () => (this.listening = false),
  };

  constructor(
    private readonly broadcast: Broadcast,
    private readonly unitOfWork: UnitOfWork,
    seconds: number,
  ) {
    this.entries = new LRUCache({
      ttl: seconds * 1000,
      max: 10_000,
      maxSize: MAX_CHARACTERS,
      sizeCalculation: ({ text }, key) => text.length + key.length,
    });
  }

  async find(key: string): Promise<CacheEntry | number | undefined> {
    if (!this.listening) {
      if (!(await this.broadcast.listen(INVALIDATIONS, this.listener).catch(() => false))) return undefined;
      this.markInvalidated([EVERYTHING]);
      this.listening = true;
    }
    const entry = this.entries.get(key);
    return entry?.tags.every((tag) => (this.invalidatedAt.get(tag) ?? 0) < entry.readAt) ? entry : ++this.clock;
  }

  set(key: string, entry: CacheEntry, readAt: number): Promise<void> {
    this.entries.set(key, { ...entry, readAt });
    return Promise.resolve();
  }

  invalidate(tags: string[]): void {
    this.broadcast.send(INVALIDATIONS, { from: this.id, tags: tags.length > MAX_SENT_TAGS ? [EVERYTHING] : tags });
    this.unitOfWork.afterCommit(() => {
      this.markInvalidated(tags);
    });
  }

  private markInvalidated(tags: string[]): void {
    const full = this.invalidatedAt.size > MAX_TRACKED_TAGS;
    if (full) this.invalidatedAt.clear();
    for (const tag of full ? [EVERYTHING] : tags) this.invalidatedAt.set(tag, ++this.clock);
  }
}
