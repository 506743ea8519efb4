import { setImmediate as yieldToEventLoop } from 'node:timers/promises';

/** Yields slices of a long list, and lets the event loop serve other requests before each. */
export async function* batchesOf<T>(items: readonly T[], size = 2000): AsyncGenerator<T[]> {
  for (let start = 0; start < items.length; start += size) {
    await yieldToEventLoop();
    yield items.slice(start, start + size);
  }
}

/** Builds each batch's statement while the database runs the previous one. `write` must send exactly one statement. */
export async function writeInBatches<T>(items: readonly T[], write: (batch: T[]) => Promise<void>): Promise<void> {
  let running: Promise<void> = Promise.resolve();
  for (let start = 0; start < items.length; start += 1000) {
    const next = write(items.slice(start, start + 1000));
    const settled = next.catch(() => undefined);
    await running.catch(async (error: unknown) => {
      await settled;
      throw error;
    });
    running = next;
  }
  await running;
}
