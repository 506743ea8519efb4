import { loadSettings } from '#core/config/load-settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { migrate } from '#core/database/migrate.js';

export async function runMigrations(): Promise<void> {
  const applied = await DatabaseServer.use(loadSettings(), migrate);
  console.log(applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The database is up to date.');
}
