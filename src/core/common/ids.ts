import { randomUUID } from 'node:crypto';

/** Every id in the docs' examples. The demo store's blue mug has it, so that the example order can be placed. */
export const EXAMPLE_ID = '7d0c3a52-1b5e-4c1f-9a57-0f6f2f1c8e41';

/** Returns a generator of consecutive UUIDs from a random start. An index inserts them far faster than random ones. */
export function sequentialIds(): () => string {
  const start = randomUUID().slice(0, -8);
  let count = 0;
  // join() makes one flat string. With +, V8 would keep both halves in memory.
  return () => [start, (count++).toString(16).padStart(8, '0')].join('');
}
