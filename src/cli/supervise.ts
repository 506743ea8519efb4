import cluster, { type Worker } from 'node:cluster';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '#core/config/settings.js';
import { Logger } from '#core/telemetry/logger.js';
import { serveClusterMetrics } from '#core/telemetry/metrics.js';

/** Runs WEB_CONCURRENCY copies of this command on one port, and replaces any that dies. */
export async function supervise(settings: Settings, stopped: Promise<void>): Promise<void> {
  const logger = new Logger(settings);
  const state = { stopping: false };
  const fork = (first: boolean): Worker =>
    cluster.fork({ TILLHOUSE_FOLLOWER: first ? '' : '1' }).on('error', () => undefined);
  const keepAlive = async (worker: Worker): Promise<void> => {
    for (let running = worker; ; running = fork(false)) {
      await new Promise((resolve) => running.once('exit', resolve));
      if (!state.stopping) logger.warn('a process ended, and is replaced', { pid: running.process.pid });
      if (await Promise.race([stopped.then(() => true), sleep(1000, false, { ref: true })])) return;
    }
  };
  serveClusterMetrics();

  // The first one migrates and sets the store up alone. If it fails, it has said why.
  const first = fork(true);
  void stopped.then(() => {
    state.stopping = true;
    for (const worker of Object.values(cluster.workers ?? {})) worker?.process.kill();
  });
  const listens = await new Promise<boolean>((resolve) =>
    first
      .once('listening', () => {
        resolve(true);
      })
      .once('exit', () => {
        resolve(false);
      }),
  );
  if (!listens) {
    process.exitCode = first.process.exitCode ?? 1;
    return;
  }
  const others = Array.from({ length: state.stopping ? 0 : settings.WEB_CONCURRENCY - 1 }, () => fork(false));
  await Promise.all([first, ...others].map(keepAlive));
}
