import type { Pool } from 'pg';

/**
 * Renews a worker's lease, and frees the jobs of dead workers, which graphile-worker alone would keep for hours. It looks
 * only at `ownJobs`, because another program's workers in the same database hold no lease, and are not dead.
 */
export async function renewLease(pool: Pool, workerId: string, seconds: number, ownJobs: string[]): Promise<void> {
  await pool.query(
    `INSERT INTO job_leases VALUES ($1, now() + make_interval(secs => $2))
     ON CONFLICT (worker_id) DO UPDATE SET expires_at = excluded.expires_at`,
    [workerId, seconds],
  );
  // A worker may lock a job just before its first lease is written, so a fresh lock is left alone.
  await pool.query(
    `WITH expired AS (DELETE FROM job_leases WHERE expires_at < now())
     SELECT graphile_worker.force_unlock_workers(array_agg(DISTINCT locked_by)) FROM graphile_worker.jobs
     WHERE task_identifier = ANY ($2) AND locked_at < now() - make_interval(secs => $1)
       AND locked_by NOT IN (SELECT worker_id FROM job_leases WHERE expires_at >= now())
     HAVING count(*) > 0`,
    [seconds, ownJobs],
  );
}
