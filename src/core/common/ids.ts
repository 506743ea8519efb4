import { randomUUID } from 'node:crypto';

/** Every id in the docs' examples. The demo store's blue mug has it, so that the example order can be placed. */
export const EXAMPLE_ID = '7d0c3a52-1b5e-4c1f-9a57-0f6f2f1c8e41';

/** Gives UUIDs that rise from a random start. An index takes many of them far faster than ones that land all over it. */
export function risingIds(): () => string {
  const start = randomUUID().slice(0, -8);
  let count = 0;
  // join() gives one flat string, where + would keep both halves.
  return () => [start, (count++).toString(16).padStart(8, '0')].join('');
}
