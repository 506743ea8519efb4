import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { migrate } from '#core/database/migrate.js';

/** Runs `work` on a freshly migrated database that is thrown away after it. */
export async function withScratchDatabase<T>(work: (url: string) => T | Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'tillhouse-'));
  try {
    return await DatabaseServer.use(new Settings({ DATA_DIR: folder }), async (url) => {
      await migrate(url);
      return work(url);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
