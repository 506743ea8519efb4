import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ThemeError } from './theme-files.js';

export type TextValues = Record<string, string | number | null | undefined>;

/** Translations by their English text. */
export type Dictionary = Map<string, string>;

/** Merges `locales/LANGUAGE.json` of each folder, so that a theme need only list the texts that it changes. */
export function readDictionary(folders: string[], language: string): Dictionary {
  const files = folders.map((folder) => join(folder, 'locales', `${language}.json`)).filter((file) => existsSync(file));
  return new Map(files.flatMap(entriesOf));
}

/** Fills in each `{name}`. */
export function fillIn(text: string, values: TextValues): string {
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    Object.hasOwn(values, name) ? String(values[name] ?? '') : placeholder,
  );
}

function entriesOf(file: string): [string, string][] {
  const text = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  const lineAt = (position: number): number => text.slice(0, position).split('\n').length;
  let entries: [string, unknown][];
  try {
    entries = Object.entries(JSON.parse(text) as object);
  } catch (error) {
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    throw new ThemeError(file, position === undefined ? undefined : lineAt(Number(position)), message);
  }
  const [key] = entries.find(([, value]) => typeof value !== 'string') ?? [];
  if (key !== undefined)
    throw new ThemeError(file, lineAt(text.indexOf(JSON.stringify(key))), `"${key}" needs a text.`);
  return entries as [string, string][];
}
