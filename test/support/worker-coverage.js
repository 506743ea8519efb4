// The runner's workers outlive Jest, so they would write their coverage after c8 has read the folder. The teardown asks
// them for it instead. Each keeps a file in the run's folder until it has answered.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { takeCoverage } from 'node:v8';

const PREFIX = 'coverage-of-';
const waiting = () => readdirSync(process.env.TEST_FOLDER).filter((name) => name.startsWith(PREFIX));

export function offerCoverage() {
  if (!process.env.NODE_V8_COVERAGE) return;
  const file = join(process.env.TEST_FOLDER, PREFIX + process.pid);
  writeFileSync(file, '');
  process.once('SIGUSR2', () => {
    takeCoverage();
    rmSync(file);
  });
}

export async function collectCoverage() {
  for (const name of waiting()) process.kill(Number(name.slice(PREFIX.length)), 'SIGUSR2');
  while (waiting().length > 0) await sleep(50);
}
