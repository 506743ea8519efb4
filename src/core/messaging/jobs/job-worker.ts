import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { parseCronItems, run, type RunnerOptions, type WorkerEvents, Logger as WorkerLogger } from 'graphile-worker';
import pg from 'pg';
import { DataSource } from 'typeorm';
import { RequestContext } from '#core/access/request-context.js';
import { Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { isMigrated } from '#core/database/migrate.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { type Handler, JobHandlers } from './job-handlers.js';
import { renewLease } from './leases.js';

/** Keeps graphile-worker running, on three connections of its own. Handlers use the same pool as requests. */
@Injectable()
export class JobWorker implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly stopping = new AbortController();
  private running?: Promise<unknown>;
  /** The shutdowns of earlier runners that are still finishing their jobs. */
  private readonly shutdowns = new Set<Promise<unknown>>();
  private abandoned = false;
  /** Set when the pool loses a connection, after which the current runner must be replaced. */
  private broken = false;

  constructor(
    private readonly jobHandlers: JobHandlers,
    private readonly dataSource: DataSource,
    private readonly databaseServer: DatabaseServer,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly requestContext: RequestContext,
  ) {}

  onApplicationBootstrap(): void {
    if (this.settings.RUN_JOBS) this.start();
  }

  start(): void {
    const repeated = this.jobHandlers.all.flatMap((handler) =>
      handler.everySeconds ? this.repeat(handler, handler.everySeconds) : [],
    );
    this.running = Promise.all([this.supervise(), ...repeated]);
  }

  /** Waits for running jobs. One that outlasts the deadline is run again when this worker's lease has expired. */
  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await Promise.race([this.running, sleep(this.settings.SHUTDOWN_TIMEOUT_SECONDS * 1000, undefined, { ref: false })]);
    this.abandoned = true;
  }

  /**
   * After a lost connection, graphile-worker can stop for good, hang while stopping, or keep a job locked that it never
   * received. So it is restarted, and the old runner's jobs are released when its lease expires.
   */
  private async supervise(): Promise<void> {
    const pool = new pg.Pool({
      connectionString: this.databaseServer.directUrl,
      application_name: 'tillhouse jobs',
      max: 3,
      // The queue is mostly empty, and a plan made for that would read the whole of a backlog for each job.
      options: '-c enable_seqscan=off -c enable_bitmapscan=off -c plan_cache_mode=force_custom_plan -c jit=off',
      connectionTimeoutMillis: this.settings.DATABASE_ACQUIRE_TIMEOUT_MS,
      keepAlive: true,
    });
    const markBroken = (): boolean => (this.broken = true);
    pool.on('error', markBroken).on('connect', (client) => client.on('error', markBroken));

    while (!this.stopping.signal.aborted) {
      try {
        if (await isMigrated(this.dataSource)) await this.work(pool);
      } catch (error) {
        this.logger.warn('the job worker is restarting', { error: errorFields(error).error });
      }
      await this.pause(1000);
    }
    await Promise.all(this.shutdowns);
    await pool.end();
  }

  private async work(pgPool: pg.Pool): Promise<void> {
    const worker = { id: '', ended: false, busy: 0 };
    this.broken = false;
    const events = new EventEmitter() as WorkerEvents;
    events.on('pool:create', ({ workerPool }) => (worker.id = workerPool.id));
    events.on('pool:gracefulShutdown', () => (worker.ended = true));
    events.on('job:error', ({ job, error }) => {
      const fields = {
        job: job.task_identifier,
        requestId: requestIdOf(job.payload),
        attempt: job.attempts,
        ...errorFields(error),
      };
      this.logger.error('a job failed', fields);
    });

    const runner = await run({ ...this.options(worker), pgPool, events });
    void runner.promise.catch(() => undefined).then(() => (worker.ended = true));
    this.logger.info('running jobs');
    const isHealthy = (): boolean => !worker.ended && !this.broken && !this.stopping.signal.aborted;
    await this.holdLease(pgPool, worker.id, isHealthy);
    // stop() rejects if the runner has already stopped by itself.
    const stopped = runner.stop().catch(() => undefined);
    // Not awaited, so that a long job does not keep the next runner from starting.
    const shutdown: Promise<unknown> = this.holdLease(pgPool, worker.id, () => worker.busy > 0 && !this.abandoned)
      .then(() => Promise.race([stopped, sleep(2000, undefined, { ref: false })]))
      .then(() => this.shutdowns.delete(shutdown));
    this.shutdowns.add(shutdown);
  }

  private async holdLease(pool: pg.Pool, workerId: string, needed: () => boolean): Promise<void> {
    const { JOB_LEASE_SECONDS } = this.settings;
    const ownJobs = this.jobHandlers.all.map(({ job }) => job.name);
    while (needed()) {
      await renewLease(pool, workerId, JOB_LEASE_SECONDS, ownJobs).catch((error: unknown) => {
        this.logger.warn('could not renew the lease on jobs', { error: errorFields(error).error });
      });
      const next = performance.now() + JOB_LEASE_SECONDS * 250;
      while (needed() && performance.now() < next) await sleep(100);
    }
  }

  private async handle(worker: { busy: number }, handler: Handler, payload: unknown): Promise<void> {
    worker.busy++;
    try {
      await this.requestContext.run({ job: handler.job.name, requestId: requestIdOf(payload) }, () =>
        handler.run(payload),
      );
    } finally {
      worker.busy--;
    }
  }

  private async repeat(handler: Handler, seconds: number): Promise<void> {
    let failing = false;
    while (await this.pause(seconds * 1000)) {
      try {
        await handler.run(undefined);
        failing = false;
      } catch (error) {
        if (!failing)
          this.logger.warn('a repeated job is failing', { job: handler.job.name, error: errorFields(error).error });
        failing = true;
      }
    }
  }

  private options(worker: { busy: number }): RunnerOptions {
    const { all } = this.jobHandlers;
    const schedule = all.flatMap(({ job: { name, maxAttempts }, cron }) =>
      cron ? { task: name, match: cron, options: { maxAttempts, backfillPeriod: 0 } } : [],
    );
    return {
      taskList: Object.fromEntries(
        all.map((handler) => [handler.job.name, (payload: unknown) => this.handle(worker, handler, payload)]),
      ),
      parsedCronItems: parseCronItems(schedule),
      concurrency: this.settings.JOB_CONCURRENCY,
      noHandleSignals: true,
      // Unbatched, a failure to mark a job as done is an unhandled rejection, which would end the process.
      preset: { worker: { completeJobBatchDelay: 10, failJobBatchDelay: 0 } },
      logger: new WorkerLogger(() => (_, message) => {
        this.logger.debug(message);
      }),
    };
  }

  /** False once the worker is stopping. */
  private pause(ms: number): Promise<boolean> {
    return sleep(ms, true, { signal: this.stopping.signal }).catch(() => false);
  }
}

function requestIdOf(payload: unknown): string | null {
  return (payload as { requestId?: string } | null)?.requestId ?? null;
}
