import { readFileSync } from 'node:fs';
import { importLine } from './templates/imports.js';

/** A name to put into a list, and the path to import it from. */
export interface ListEntry {
  /** Matches up to the place of the new entry: just after the list's opening bracket, or before its closing one. */
  place: RegExp;
  name: string;
  from: string;
}

/** The text of a source file with these entries and their imports. */
export function withEntries(path: string, ...entries: ListEntry[]): string {
  let source = readFileSync(path, 'utf8');
  for (const { place, name, from } of entries) {
    if (new RegExp(`\\b${name}\\b`).test(source)) throw new Error(`${path} has ${name} already. Choose another name.`);
    if (!place.test(source)) throw new Error(`${path} has no list to add ${name} to. Write the list out in brackets.`);
    const listed = source.replace(place, (before) =>
      before.endsWith('[') ? `${before}${name}, ` : `${before.replace(/,?\s*$/, '')}, ${name}`,
    );
    source = withImport(listed, name, from);
  }
  return source;
}

/** Imports are in order of packages, root imports and relative ones, and by path within each. */
function withImport(source: string, name: string, from: string): string {
  const sortKey = (path: string): string => `${'#.'.indexOf(path.charAt(0)) + 1}${path}`;
  const before = [...source.matchAll(/^import [^'"]*['"]([^'"]+)['"].*\r?\n/gm)].findLast(
    ([, path = '']) => sortKey(path) < sortKey(from),
  );
  const end = before ? before.index + before[0].length : 0;
  return `${source.slice(0, end)}${importLine(from, [name])}\n${source.slice(end)}`;
}
