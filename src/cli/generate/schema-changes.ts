import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DataSource, getMetadataArgsStorage } from 'typeorm';
import { type MigrationSource, schemaOptions } from '#core/database/connection-options.js';
import { importClasses } from '#core/database/import-classes.js';
import { withScratchDatabase } from '#core/database/scratch-database.js';
import { PACKAGE_FOLDER } from '../project/own-package.js';

/** A statement and its parameters. */
export interface Statement {
  query: string;
  parameters?: unknown[];
}

/** What takes a database from its migrations to its entities, and back. It works on a scratch database. */
export async function schemaChanges(migrations: MigrationSource[]): Promise<{ up: Statement[]; down: Statement[] }> {
  // Importing an entity registers it. Those in files of other names came in with the project's config.
  for (const folder of [join(PACKAGE_FOLDER, 'dist/src'), 'dist/src'])
    await importClasses(pathToFileURL(folder), '.entity');
  const entities = getMetadataArgsStorage().tables.map(({ target }) => target);

  return withScratchDatabase(async (url) => {
    const dataSource = await new DataSource({ ...(await schemaOptions(url)), entities }).initialize();
    try {
      const { upQueries, downQueries } = await dataSource.driver.createSchemaBuilder().log();
      return { up: upQueries, down: downQueries.toReversed() };
    } finally {
      await dataSource.destroy();
    }
  }, migrations);
}
