import 'reflect-metadata';
import { DataSource } from 'typeorm';
import { schemaOptions } from '#core/database/connection-options.js';
import { importClasses } from '#core/database/import-classes.js';

/** For TypeORM's command line. The npm scripts `migration:*` run it, and supply the embedded database's URL. */
export default new DataSource({
  ...(await schemaOptions(process.env.DATABASE_URL ?? '')),
  entities: await importClasses(new URL('src', import.meta.url), '.entity'),
});
