import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import 'reflect-metadata';
import type { Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { migrate } from '#core/database/migrate.js';
import { configureHttp } from '#core/http/configure-http.js';
import { ExpressServer } from '#core/http/express-server.js';
import { Logger, type LogStream } from '#core/telemetry/logger.js';
import { StoreSyncService } from '#modules/store/store-sync.service.js';
import { mountPages } from '#web/web.module.js';
import { AppModule } from './app.module.js';
import type { Config } from './config.js';

/** A project's config, and what only a program that starts the store itself can set. */
export interface AppOptions extends Config {
  /** Where log lines go, in place of standard output. */
  logStream?: LogStream;
  /** The earlier name of `plugins`. Both lists are loaded. */
  modules?: Config['plugins'];
}

/** The whole store, connected and migrated. Call `listen()` to serve it, and `close()` to stop all that it started. */
export async function createApp(settings: Settings, options: AppOptions = {}): Promise<NestExpressApplication> {
  const { modules = [], plugins = [], migrations = [] } = options;
  const logger = new Logger(settings, options.logStream);
  const server = await DatabaseServer.open(settings);
  let close = server.release;
  try {
    const applied = settings.MIGRATE_ON_START ? await migrate(server.directUrl, migrations) : [];
    if (applied.length > 0) logger.info('migrated the database', { migrations: applied });

    const app = await NestFactory.create<NestExpressApplication>(
      AppModule.on({ settings, logger, server, migrations }, [...modules, ...plugins]),
      new ExpressServer(),
      {
        logger: false,
        bodyParser: false,
        abortOnError: false,
      },
    );
    close = () => app.close();
    await app.get(StoreSyncService).start();
    configureHttp(app);
    mountPages(app);
    return app;
  } catch (error) {
    await close();
    throw error;
  }
}
