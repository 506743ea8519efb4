export interface CacheEntry {
  text: string;
  etag: string;
  /** The data that it depends on. Invalidating any of these tags makes it stale. */
  tags: string[];
}

/** Every entry has this tag. */
export const EVERYTHING = '*';

/**
 * Stores cache entries. Invalidating a tag only records the time, and an entry is valid if its read began after that
 * time for all of its tags. So a slow read cannot cache data that a write has changed meanwhile.
 */
export interface CacheBackend {
  /**
   * Returns the entry. On a miss it returns the time to pass to `set`, or `undefined` if it is not safe to cache now.
   */
  find(key: string): Promise<CacheEntry | number | undefined>;
  set(key: string, entry: CacheEntry, readAt: number): Promise<void>;
  /** Takes effect when the running unit of work commits. */
  invalidate(tags: string[]): void;
}
