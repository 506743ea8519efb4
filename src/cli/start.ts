import cluster from 'node:cluster';
import type { AddressInfo } from 'node:net';
import { loadSettings } from '#core/config/load-settings.js';
import { httpAddress, type Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { Logger } from '#core/telemetry/logger.js';
import { Metrics } from '#core/telemetry/metrics.js';
import { SetupService } from '#modules/setup/setup.service.js';
import type { Config } from '../config.js';
import { createApp } from '../create-app.js';
import { loadConfig } from './project/load-config.js';
import { reportCrashes } from './report-crashes.js';
import { stopSignal } from './stop-signal.js';
import { supervise } from './supervise.js';

export async function start(): Promise<void> {
  const settings = loadSettings();
  const config = await loadConfig(settings);
  const stopped = stopSignal();
  if (settings.WEB_CONCURRENCY > 1 && cluster.isPrimary) {
    // Held here too, so that an embedded database outlives any one process.
    await DatabaseServer.use(settings, () => supervise(settings, stopped));
  } else {
    await serve(settings, config, stopped).finally(() => cluster.worker?.disconnect());
  }
}

async function serve(settings: Settings, config: Config, stopped: Promise<void>): Promise<void> {
  const app = await createApp(settings, config);
  try {
    reportCrashes(app.get(Logger));
    app.get(Metrics).collectProcessMetrics();
    await app.init();
    // Before listening, so that a port in use does not cost the only sight of the password.
    const { newAdmin } = app.get(SetupService);
    if (newAdmin && settings.NODE_ENV !== 'production') {
      const password = newAdmin.password ?? 'as in ADMIN_PASSWORD';
      console.log(`\nThe admin's sign-in, shown only now:\n  Email     ${newAdmin.email}\n  Password  ${password}`);
    }

    await app.listen(settings.PORT, settings.HOST).catch((cause: unknown) => {
      const inUse = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE';
      throw inUse ? new Error(`Port ${settings.PORT} is in use. Set PORT to another.`, { cause }) : cause;
    });
    const url = httpAddress(settings.HOST, (app.getHttpServer().address() as AddressInfo).port);
    if (settings.NODE_ENV === 'production') app.get(Logger).info('listening', { url });
    else if (!process.env.TILLHOUSE_FOLLOWER)
      console.log(
        `\nTillhouse is running.\n  Manage    ${url}/admin\n  Docs      ${url}/docs\n  Try       curl ${url}/api/v1/products\n`,
      );
    await stopped;
  } finally {
    await app.close();
  }
}
