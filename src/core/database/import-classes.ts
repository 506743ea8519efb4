import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Type } from '@nestjs/common';

/** The classes that the files below `folder` export. TypeORM's globs break on brackets in a path, and under Jest. */
export async function importClasses(folder: URL, suffix = ''): Promise<Type[]> {
  const root = fileURLToPath(folder);
  const classes: Type[] = [];
  for (const file of readdirSync(root, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!file.endsWith(suffix + extname(import.meta.url))) continue;
    const exported = (await import(pathToFileURL(join(root, file)).href)) as Record<string, unknown>;
    classes.push(...Object.values(exported).filter((value): value is Type => typeof value === 'function'));
  }
  return classes;
}
