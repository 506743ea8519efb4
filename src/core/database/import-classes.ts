import type { Type } from '@nestjs/common';
import { existsSync, readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The classes that the files below `folder` export. TypeORM's globs break on brackets in a path, and under Jest. */
export async function importClasses(folder: URL, suffix = ''): Promise<Type[]> {
  const root = fileURLToPath(folder);
  // The compiler makes no folder for a project that has no migrations yet.
  if (!existsSync(root)) return [];
  const classes: Type[] = [];
  for (const file of readdirSync(root, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!/(?<!\.d)\.[jt]s$/.test(file) || !file.endsWith(suffix + extname(file))) continue;
    const exported = (await import(pathToFileURL(join(root, file)).href)) as Record<string, unknown>;
    classes.push(...Object.values(exported).filter((value): value is Type => typeof value === 'function'));
  }
  return classes;
}
