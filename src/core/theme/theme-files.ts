import { readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** From dist/src/core/theme to the root of the package. */
export const DEFAULT_THEME = fileURLToPath(new URL('../../../../themes/default', import.meta.url));

/** The path of each file by its name, such as `pages/product.liquid`. A later folder's file replaces an earlier one's. */
export function filesIn(folders: string[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      const [name, path] = [entry.replaceAll(sep, '/'), join(folder, entry)];
      if (!/(^|\/)\./.test(name) && statSync(path, { throwIfNoEntry: false })?.isFile()) files.set(name, path);
    }
  }
  return files;
}

/** A file of the theme cannot be used. The message names it, and its line. */
export class ThemeError extends Error {
  constructor(file: string, line: number | undefined, reason: string) {
    super(`The theme is broken: ${file}${line === undefined ? '' : `, line ${line}`}: ${reason}`);
  }
}
