import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import type { Broadcast, Listener, Topic } from '#core/messaging/events/broadcast.js';
import { type Entry, EVERYTHING, type Shelf } from './shelf.js';

const DROPS: Topic<{ from: string; tags: string[] }> = { name: 'cache' };
const MAX_CHARACTERS = 16_000_000;
const MAX_NOTED_DROPS = 20_000;
/** The most tags that fit in one broadcast message. */
const MAX_SENT_TAGS = 150;

/** Keeps entries in this process's memory, and broadcasts invalidations to the other processes. */
export class LocalShelf implements Shelf {
  private readonly id = randomUUID();
  private readonly entries: LRUCache<string, Entry & { begun: number }>;
  private readonly dropped = new Map<string, number>();
  private clock = 0;
  private listening = false;
  private readonly listener: Listener<{ from: string; tags: string[] }> = {
    hear: ({ from, tags }) => {
      if (from !== this.id) this.note(tags);
    },
    lost: () => (this.listening = false),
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

  async find(key: string): Promise<Entry | number | undefined> {
    if (!this.listening) {
      if (!(await this.broadcast.listen(DROPS, this.listener).catch(() => false))) return undefined;
      this.note([EVERYTHING]);
      this.listening = true;
    }
    const entry = this.entries.get(key);
    return entry?.tags.every((tag) => (this.dropped.get(tag) ?? 0) < entry.begun) ? entry : ++this.clock;
  }

  keep(key: string, entry: Entry, begun: number): Promise<void> {
    this.entries.set(key, { ...entry, begun });
    return Promise.resolve();
  }

  drop(tags: string[]): void {
    this.broadcast.send(DROPS, { from: this.id, tags: tags.length > MAX_SENT_TAGS ? [EVERYTHING] : tags });
    this.unitOfWork.afterCommit(() => {
      this.note(tags);
    });
  }

  private note(tags: string[]): void {
    const full = this.dropped.size > MAX_NOTED_DROPS;
    if (full) this.dropped.clear();
    for (const tag of full ? [EVERYTHING] : tags) this.dropped.set(tag, ++this.clock);
  }
}
