import { loadSettings } from '#core/config/load-settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { migrate } from '#core/database/migrate.js';
import { loadConfig } from './project/load-config.js';

export async function runMigrations(): Promise<void> {
  const settings = loadSettings();
  const { migrations } = await loadConfig(settings);
  const applied = await DatabaseServer.use(settings, (url) => migrate(url, migrations));
  console.log(applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The database is up to date.');
}
