import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';

interface Prettier {
  resolveConfig(path: string): Promise<object | null>;
  format(text: string, options: object): Promise<string>;
}

/** Formats the files with the workspace's own Prettier, and writes them once all are formatted. */
export async function writeFiles(files: Record<string, string>): Promise<void> {
  const prettier = loadPrettier();
  const formatted = new Map<string, string>();
  for (const [path, text] of Object.entries(files))
    formatted.set(path, await prettier.format(text, { ...(await prettier.resolveConfig(path)), filepath: path }));
  for (const [path, text] of formatted) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}

function loadPrettier(): Prettier {
  try {
    return createRequire(resolve('package.json'))('prettier') as Prettier;
  } catch (cause) {
    throw new Error('The generator needs Prettier. Run "npm install", with the dev dependencies.', { cause });
  }
}
