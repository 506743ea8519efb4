import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { APP_MODULE, appModuleWith, assertCheckout, assertFree, nextTimestamp } from './checkout.js';
import { parseFields } from './fields.js';
import { Names } from './names.js';
import { dto, entity, errors, migration } from './templates/data.js';
import { e2eTest } from './templates/e2e-test.js';
import { controller, nestModule, repository, service } from './templates/layers.js';

export function generateModule(name: string, specs: string[], { owned = false, dryRun = false }): void {
  const names = new Names(name);
  const feature = { names, fields: parseFields(specs, names.one.replaceAll('-', '_')), owned };
  assertCheckout();

  const folder = `src/modules/${names.many}`;
  const timestamp = nextTimestamp();
  const layers = { module: nestModule, controller, service, repository, dto, errors };
  const files = new Map([
    ...Object.entries(layers).map(([layer, write]): [string, string] => [
      `${folder}/${names.many}.${layer}.ts`,
      write(feature),
    ]),
    [`${folder}/${names.one}.entity.ts`, entity(feature)],
    [`migrations/${timestamp}-Create${names.Many}.ts`, migration(feature, timestamp)],
    [`test/${name}.e2e-spec.ts`, e2eTest(feature)],
  ]);
  assertFree(names, [...files.keys()]);

  for (const path of files.keys()) console.log(`${dryRun ? 'Would write' : 'Writing'} ${path}`);
  for (const path of [APP_MODULE, 'openapi.json']) console.log(`${dryRun ? 'Would update' : 'Updating'} ${path}`);
  if (dryRun) return;

  mkdirSync(folder);
  for (const [path, text] of files) writeFileSync(path, text, { flag: 'wx' });
  writeFileSync(APP_MODULE, appModuleWith(names));
  // The names hold only letters, digits, hyphens and underscores, so they are safe in a shell.
  run(`npx prettier --write --log-level warn ${[...files.keys(), APP_MODULE].join(' ')}`);
  run('npm run --silent openapi');
  console.log(`\n/api/v1/${names.many} is ready. Try it with "npm test -- test/${name}" or "npm start".`);
}

function run(command: string): void {
  if (spawnSync(command, { shell: true, stdio: 'inherit' }).status !== 0) {
    throw new Error(`The files are written, but "${command}" failed. Mend that, then run "npm run openapi".`);
  }
}
