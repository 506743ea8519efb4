import { loadSettings } from '#core/config/load-settings.js';
import { JobWorker } from '#core/messaging/jobs/job-worker.js';
import { Logger } from '#core/telemetry/logger.js';
import { createApp } from '../create-app.js';
import { reportCrashes } from './report-crashes.js';
import { stopSignal } from './stop-signal.js';

export async function work(): Promise<void> {
  const settings = loadSettings();
  const stopped = stopSignal();
  const app = await createApp(settings);
  reportCrashes(app.get(Logger));
  app.get(JobWorker).start();
  await stopped;
  await app.close();
}
