import type { INestApplication } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Settings } from '#core/config/settings.js';
import { isMigrated } from '#core/database/migrate.js';
import { NotMigrated } from '#core/http/monitoring/health.service.js';
import { createApp } from '../create-app.js';
import { loadConfig } from './project/load-config.js';

/** Lends a command the store's services. The app is not started, so it neither listens nor sets the store up. */
export async function withApp<T>(settings: Settings, work: (app: INestApplication) => Promise<T>): Promise<T> {
  // Standard output is the command's answer, and standard error its one line of failure, unless the log is asked for.
  const logStream = settings.LOG_LEVEL === 'debug' ? process.stderr : { write: (): void => undefined };
  const app = await createApp(settings, { ...(await loadConfig(settings)), logStream });
  try {
    if (!(await isMigrated(app.get(DataSource)))) throw new NotMigrated();
    return await work(app);
  } finally {
    await app.close();
  }
}
