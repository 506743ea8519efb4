import { build } from '../project/build.js';
import { loadConfig } from '../project/load-config.js';
import { checkout } from './checkout.js';
import { nextTimestamp } from './existing-code.js';
import { findWorkspace } from './find-workspace.js';
import { camel, capital, wordsOf } from './names.js';
import { schemaChanges, type Statement } from './schema-changes.js';
import { writeFiles } from './write-files.js';

/** Writes what the entities have and the migrations lack. With `check` it writes nothing, and fails if there is any. */
export async function generateMigration(name: string | undefined, { check = false }): Promise<void> {
  if (!check && !/^[A-Za-z][A-Za-z\d]*([-_][A-Za-z\d]+)*$/.test(name ?? ''))
    throw new Error('Give the migration a name of letters, digits and hyphens, such as add-review-title.');
  // A project is built when its config is loaded.
  if (findWorkspace() === checkout) build();
  const { migrations = [] } = await loadConfig({ NODE_ENV: 'development' });
  const { up, down } = await schemaChanges(migrations);

  if (up.length === 0) {
    console.log('The migrations match the entities.');
  } else if (check) {
    for (const { query } of up) console.log(`${query};`);
    throw new Error('The migrations lack the statements above. Run "tillhouse generate migration NAME".');
  } else {
    const [title, timestamp] = [capital(camel(wordsOf(name ?? ''))), nextTimestamp()];
    const path = `migrations/${timestamp}-${title}.ts`;
    await writeFiles({ [path]: migrationOf(`${title}${timestamp}`, up, down) });
    console.log(`Wrote ${path}. Read it before it runs: a changed column may be dropped and added again.`);
  }
}

function migrationOf(className: string, up: Statement[], down: Statement[]): string {
  const call = ({ query, parameters = [] }: Statement): string =>
    `await runner.query(\`${query.replace(/[\\`]|\$(?=\{)/g, '\\$&')}\`${parameters.length > 0 ? `, ${JSON.stringify(parameters)}` : ''});`;
  return `import type { MigrationInterface, QueryRunner } from 'typeorm';

  export class ${className} implements MigrationInterface {
    async up(runner: QueryRunner): Promise<void> {
      ${up.map(call).join('\n')}
    }

    async down(runner: QueryRunner): Promise<void> {
      ${down.map(call).join('\n')}
    }
  }`;
}
