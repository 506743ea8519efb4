import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Settings } from '#core/config/settings.js';
import type { MigrationSource } from './connection-options.js';
import { DatabaseServer } from './database-server.js';
import { migrate } from './migrate.js';

/** Runs `work` on a freshly migrated database that is thrown away after it. */
export async function withScratchDatabase<T>(
  work: (url: string) => T | Promise<T>,
  migrations: MigrationSource[] = [],
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'tillhouse-'));
  try {
    return await DatabaseServer.use(new Settings({ DATA_DIR: folder }), async (url) => {
      await migrate(url, migrations);
      return work(url);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
