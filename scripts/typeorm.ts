// Runs TypeORM's command line on the store's database, or with --scratch on one that holds just the migrations.
import { spawnSync } from 'node:child_process';
import { loadSettings } from '../src/core/config/load-settings.js';
import { DatabaseServer } from '../src/core/database/database-server.js';
import { withScratchDatabase } from '../src/core/database/scratch-database.js';

const options = process.argv.slice(2).filter((option) => option !== '--scratch');

function typeorm(url: string): number {
  const command = ['node_modules/typeorm/cli.js', ...options, '--dataSource', 'dist/ormconfig.js'];
  const env = { ...process.env, DATABASE_URL: url };
  return spawnSync(process.execPath, command, { env, stdio: 'inherit' }).status ?? 1;
}

process.exitCode = process.argv.includes('--scratch')
  ? await withScratchDatabase(typeorm)
  : await DatabaseServer.use(loadSettings(), (url) => Promise.resolve(typeorm(url)));
