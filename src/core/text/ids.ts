import { randomUUID } from 'node:crypto';

/** Gives UUIDs that rise from a random start. An index takes many of them far faster than ones that land all over it. */
export function risingIds(): () => string {
  const start = randomUUID().slice(0, -8);
  let count = 0;
  // join() gives one flat string, where + would keep both halves.
  return () => [start, (count++).toString(16).padStart(8, '0')].join('');
}
