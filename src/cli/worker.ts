import { loadSettings } from '#core/config/load-settings.js';
import { JobWorker } from '#core/messaging/jobs/job-worker.js';
import { Logger } from '#core/telemetry/logger.js';
import { createApp } from '../create-app.js';
import { loadConfig } from './project/load-config.js';
import { reportCrashes } from './report-crashes.js';
import { stopSignal } from './stop-signal.js';

export async function work(): Promise<void> {
  const settings = loadSettings();
  const config = await loadConfig(settings);
  const stopped = stopSignal();
  const app = await createApp(settings, config);
  reportCrashes(app.get(Logger));
  app.get(JobWorker).start();
  await stopped;
  await app.close();
}
