import { Injectable } from '@nestjs/common';
import type pg from 'pg';
import type { Histogram } from 'prom-client';
import { DataSource } from 'typeorm';
import { Metrics } from '#core/telemetry/metrics.js';
import type { Done } from './request-client.js';

/** Measures how long callers wait for a connection of the pool. */
@Injectable()
export class PoolMonitor {
  readonly pool: pg.Pool;
  /** Oldest first. */
  private readonly waiting = new Set<{ since: number }>();
  private readonly waits: Histogram;

  constructor(dataSource: DataSource, metrics: Metrics) {
    const pool = (this.pool = (dataSource.driver as unknown as { master: pg.Pool }).master);
    this.waits = metrics.seconds('db_pool_wait', 'Waits for a connection, when none was free');
    metrics.gauge(
      'db_pool_connections',
      'Connections of the request pool',
      () => [
        [{ state: 'busy' }, pool.totalCount - pool.idleCount],
        [{ state: 'idle' }, pool.idleCount],
      ],
      { labelNames: ['state'] },
    );
    metrics.gauge('db_pool_waiting', 'Callers that wait for a connection', () => [[{}, this.waiting.size]]);

    // pg has no event for the start of a wait. Both TypeORM and pool.query() come here with a callback.
    const connect = pool.connect.bind(pool) as (done?: Done) => unknown;
    Object.assign(pool, {
      connect: (done?: Done) => connect(done && pool.idleCount <= pool.waitingCount ? this.timed(done) : done),
    });
  }

  /**
   * How long the oldest caller has waited for a full pool. Time to open a connection is not counted, since that also
   * grows when the process is only busy.
   */
  get longestWaitMs(): number {
    const [oldest] = this.waiting;
    return oldest && this.pool.waitingCount > 0 ? performance.now() - oldest.since : 0;
  }

  private timed(done: Done): Done {
    const wait = { since: performance.now() };
    this.waiting.add(wait);
    return (...outcome) => {
      this.waiting.delete(wait);
      this.waits.observe((performance.now() - wait.since) / 1000);
      done(...outcome);
    };
  }
}
