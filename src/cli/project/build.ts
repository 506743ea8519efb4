import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';

export const CONFIG_SOURCE = 'tillhouse.config.ts';
export const CONFIG_BUILD = 'dist/tillhouse.config.js';

export function build(): void {
  if (!run('npm run --silent build')) throw new Error('"npm run build" failed. Its output is above.');
}

/** Whether the project has sources that its build lacks. Folders count too: deleting a file changes their time. */
export function needsBuild(): boolean {
  if (!existsSync(CONFIG_SOURCE)) return false;
  const builtAt = modifiedAt(CONFIG_BUILD);
  const sources = ['src', 'migrations']
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => [
      folder,
      ...readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
    ]);
  return [CONFIG_SOURCE, ...sources].some((path) => modifiedAt(path) > builtAt);
}

function modifiedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -1;
}
