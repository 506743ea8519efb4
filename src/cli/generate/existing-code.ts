import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../project/own-package.js';
import type { Feature } from './feature.js';
import { refsOf } from './fields.js';
import { enumName } from './templates/data.js';
import { areaOf } from './templates/pages.js';

/** The store's tables that a ref can point at. `TestStore.createRow` makes their rows through the API. */
const STORE_TABLES = ['products', 'variants', 'categories', 'orders', 'users'];
/** The workspace's own, and those of Tillhouse, which in a project are compiled and lie elsewhere. */
const MIGRATION_FOLDERS = ['migrations', join(PACKAGE_FOLDER, 'dist/migrations')];
const MAX_SQL_NAME = 63;

const filesIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
/** Without the lines of comments, whose examples name things that do not exist. */
const codeIn = (...folders: string[]): string =>
  folders
    .flatMap((folder) => filesIn(folder).map((file) => join(folder, file)))
    .flatMap((path) => (/\.[jt]s$/.test(path) ? readFileSync(path, 'utf8') : []))
    .join('\n')
    .replace(/^[ \t]*(\/\/|\/?\*).*/gm, '');

/** Throws when the module would take a file, a table, a route, a page or a name that something else has. */
export function assertFree(feature: Feature, paths: string[]): void {
  const { One, Many, many, table } = feature.names;
  const [source, document] = [codeIn('src'), readFileSync(join(PACKAGE_FOLDER, 'openapi.json'), 'utf8')];
  const schemas = (JSON.parse(document) as { components: { schemas: object } }).components.schemas;
  const classes = [`${Many}Module`, `${One}Dto`, `${One}PageDto`, `New${One}Dto`, `${One}ChangesDto`];
  const enums = feature.fields.filter(({ values }) => values).map((field) => enumName(feature.names, field));
  const ownSchemas = [`${One}Page`, `${One}Changes`, `${One}Sort`];
  const operations = [`list${Many}`, ...['create', 'get', 'replace', 'update', 'delete'].map((verb) => verb + One)];
  const page = `/${areaOf(feature)}/${many}`;
  const taken = [
    ...paths.filter((path) => existsSync(path)),
    (table === 'migrations' || new RegExp(`CREATE TABLE "?${table}"? `).test(codeIn(...MIGRATION_FOLDERS))) &&
      `The table ${table}`,
    new RegExp(`"/api/v1/${many}["/]|@Controller\\('${many}['/]`).test(document + source) && `The route /${many}`,
    new RegExp(`['\`]${page}['\`/]`).test(source + codeIn(join(PACKAGE_FOLDER, 'dist/src/web'))) && `The page ${page}`,
    ...classes
      .filter(
        (name) =>
          Object.hasOwn(schemas, name.replace(/Dto$/, '')) ||
          new RegExp(`^(export )?class ${name}\\b`, 'm').test(source),
      )
      .map((name) => `The class ${name}`),
    ...enums
      .filter((name) => Object.hasOwn(schemas, name) || ownSchemas.includes(name))
      .map((name) => `The schema ${name}`),
    ...operations
      .filter((id) => document.includes(`"operationId": "${id}"`) || source.includes(`id: '${id}'`))
      .map((id) => `The operation ${id}`),
  ].find(Boolean);
  if (taken) throw new Error(`${taken} exists already. Choose another name.`);
}

/** Throws unless each ref points at a table of the store, or at one whose entity is like a generated one. */
export function assertTargetsExist({ names, fields }: Feature, modulesFolder: string): void {
  const entities = codeIn(modulesFolder).matchAll(
    /@Entity\('(\w+)'\)(?:(?!\bclass )[^])*class \w+ extends Editable\b/g,
  );
  const tables = [...new Set([...STORE_TABLES, ...Array.from(entities, ([, table]) => table)])];
  for (const { name, column, target } of refsOf(fields)) {
    if (!tables.includes(target.table))
      throw new Error(`${name} cannot point at ${target.table}. Use one of ${tables.join(', ')}.`);
    if (`${names.table}_${column}_fkey`.length > MAX_SQL_NAME)
      throw new Error(
        `The name of the foreign key for ${name} would be too long. Shorten the field's or the module's.`,
      );
  }
}

/** Later than every migration that there is, whatever the clock says. */
export function nextTimestamp(): number {
  return Math.max(Date.now(), ...MIGRATION_FOLDERS.flatMap(filesIn).map((file) => (parseInt(file) || 0) + 1));
}
