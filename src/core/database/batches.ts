import { setImmediate as breathe } from 'node:timers/promises';

/** Slices of a long list, with a turn for waiting requests before each. */
export async function* batchesOf<T>(items: readonly T[], size = 2000): AsyncGenerator<T[]> {
  for (let start = 0; start < items.length; start += size) {
    await breathe();
    yield items.slice(start, start + size);
  }
}
