import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Names } from './names.js';

export const APP_MODULE = 'src/app.module.ts';
const LIST_END = /,?\s*\];(?=\s*@Module)/;

const read = (path: string): string => readFileSync(path, 'utf8');
const textOf = (folder: string): string =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .flatMap((file) => (file.endsWith('.ts') ? read(join(folder, file)) : []))
    .join('\n');

export function assertCheckout(): void {
  if (!existsSync(APP_MODULE) || !LIST_END.test(read(APP_MODULE)) || !existsSync('node_modules/prettier')) {
    throw new Error('Run this in the top folder of a checkout of Tillhouse, after "npm ci".');
  }
}

/** Throws when the module would take a file, a table, a route or a name that something else has. */
export function assertFree({ One, Many, many, table }: Names, paths: string[]): void {
  const [source, migrations, document] = [textOf('src'), textOf('migrations'), read('openapi.json')];
  const classes = [`${Many}Module`, `${One}Dto`, `${One}PageDto`, `New${One}Dto`, `${One}ChangesDto`];
  const operations = [`list${Many}`, ...['create', 'get', 'replace', 'update', 'delete'].map((verb) => verb + One)];
  const taken = [
    ...[`src/modules/${many}`, ...paths].filter((path) => existsSync(path)),
    ...(table === 'migrations' || new RegExp(`CREATE TABLE "?${table}"? `).test(migrations)
      ? [`The table ${table}`]
      : []),
    ...(new RegExp(`"/api/v1/${many}["/]`).test(document) ? [`The route /${many}`] : []),
    ...classes
      .filter((name) => new RegExp(`^(export )?class ${name}\\b`, 'm').test(source))
      .map((name) => `The class ${name}`),
    ...operations.filter((id) => document.includes(`"operationId": "${id}"`)).map((id) => `The operation ${id}`),
  ];
  if (taken[0]) throw new Error(`${taken[0]} exists already. Choose another name.`);
}

/** Later than every migration that there is, whatever the clock says. */
export function nextTimestamp(): number {
  return Math.max(Date.now(), ...readdirSync('migrations').map((file) => (parseInt(file) || 0) + 1));
}

export function appModuleWith({ Many, many }: Names): string {
  const line = `import { ${Many}Module } from '#modules/${many}/${many}.module.js';`;
  const lines = read(APP_MODULE).replace(LIST_END, `, ${Many}Module];`).split('\n');
  const pathOf = (text: string): string => /'(#(?:modules|web)\/.*)'/.exec(text)?.[1] ?? '';
  const after = lines.findLastIndex((other) => other.startsWith('import') && pathOf(other) < pathOf(line));
  return lines.toSpliced(after + 1, 0, line).join('\n');
}
