import { Injectable } from '@nestjs/common';
import { Database, type Selection } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { isoTime, joined, rawSql, sql } from '#core/database/sql.js';
import type { JobKind } from './job.js';
import type { FailedJobDto, FailedJobQuery } from './jobs.dto.js';

export interface NewJob {
  job: JobKind<unknown>;
  payload: unknown;
  runAt?: Date;
}

/** The queue numbers its jobs. The API shows each number as a UUID, like every other id. */
const FAILED = `(
  SELECT lpad(to_hex(id), 32, '0')::uuid AS id, id AS number, task_identifier, attempts, max_attempts, last_error, run_at, created_at
  FROM graphile_worker.jobs WHERE attempts > 0 AND locked_at IS NULL
)`;

const DUE = sql`run_at <= now() AND attempts < max_attempts AND locked_at IS NULL`;

/**
 * graphile-worker's add_jobs() runs four statements, and each call uses up a value of a 32-bit sequence, which a busy
 * store would exhaust. So it is used only for the first job of a kind and for named queues. Other jobs are inserted
 * directly.
 */
function insertJobs(jobs: NewJob[]): Selection {
  const wanted = [...new Set(jobs.map(({ job }) => job.onlyIf))].map((condition) => {
    const specs = JSON.stringify(jobs.filter(({ job }) => job.onlyIf === condition).map(specOf));
    return sql`
      SELECT job, (SELECT id FROM graphile_worker._private_tasks WHERE identifier = job.identifier AND job.queue_name IS NULL) AS task
      FROM json_populate_recordset(NULL::graphile_worker.job_spec, ${specs}) job WHERE ${condition ?? sql`true`}`;
  });
  return {
    queries: sql`
      wanted AS (${joined(wanted, ' UNION ALL ')}),
      queued AS (
        INSERT INTO graphile_worker._private_jobs (task_id, payload, run_at, priority, max_attempts)
        SELECT task, (job).payload, coalesce((job).run_at, now()), (job).priority, (job).max_attempts
        FROM wanted WHERE task IS NOT NULL RETURNING 1
      )`,
    value: sql`
      (SELECT pg_notify('jobs:insert', '{"count":' || count(*) || '}') FROM queued HAVING count(*) > 0),
      (SELECT (SELECT count(*) FROM graphile_worker.add_jobs(specs))
        FROM (SELECT array_agg(job) AS specs FROM wanted WHERE task IS NULL) rest WHERE specs IS NOT NULL)`,
  };
}

function specOf({ job, payload, runAt }: NewJob): object {
  const { name, queue, priority = 0, maxAttempts = 25 } = job;
  return { identifier: name, payload, run_at: runAt, queue_name: queue, priority, max_attempts: maxAttempts };
}

@Injectable()
export class JobsRepository {
  constructor(
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  insertAtCommit(job: NewJob): void {
    this.database.atCommit(insertJobs, job);
  }

  counts(): Promise<Record<'due' | 'retrying' | 'failed', number>> {
    return this.database.one(sql`
      SELECT count(*) FILTER (WHERE ${DUE}) AS due,
        count(*) FILTER (WHERE attempts > 0 AND attempts < max_attempts AND locked_at IS NULL) AS retrying,
        count(*) FILTER (WHERE attempts >= max_attempts AND locked_at IS NULL) AS failed
      FROM graphile_worker.jobs`);
  }

  async longestWait(): Promise<number> {
    const oldest = sql`SELECT coalesce(extract(epoch FROM now() - min(run_at)), 0)::float8 AS seconds FROM graphile_worker.jobs WHERE ${DUE}`;
    return (await this.database.one<{ seconds: number }>(oldest)).seconds;
  }

  listFailed(query: FailedJobQuery): Promise<Page<FailedJobDto>> {
    const columns = sql`
      id, task_identifier AS name, attempts, coalesce(left(last_error, 2000), 'Its process stopped.') AS error,
      CASE WHEN attempts < max_attempts THEN ${rawSql(isoTime('run_at'))} END AS "nextTryAt",
      ${rawSql(isoTime('created_at'))} AS "createdAt"`;
    return this.pager.page({ table: FAILED, alias: 'j', columns, where: sql`true` }, query, {
      createdAt: 'j.created_at',
    });
  }

  async retry(id: string): Promise<boolean> {
    const retried = await this.database.rows(sql`
      SELECT FROM graphile_worker.reschedule_jobs(
        ARRAY(SELECT number FROM ${rawSql(FAILED)} j WHERE id = ${id}), run_at => now(), attempts => 0)`);
    return retried.length > 0;
  }
}
