import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { NotFound } from '#core/common/common.errors.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Metrics } from '#core/telemetry/metrics.js';
import type { JobKind } from './job.js';
import type { FailedJobDto, FailedJobQuery } from './jobs.dto.js';
import { JobsRepository } from './jobs.repository.js';

/** Queues background jobs. */
@Injectable()
export class Jobs {
  constructor(
    private readonly jobsRepository: JobsRepository,
    private readonly requestContext: RequestContext,
    metrics: Metrics,
  ) {
    const counts = async (): Promise<[Record<string, string>, number][]> =>
      Object.entries(await jobsRepository.counts()).map(([state, count]) => [{ state }, count]);
    metrics.gauge('jobs', 'Jobs in the queue', counts, { labelNames: ['state'], shared: true });
    metrics.gauge(
      'job_oldest_due_seconds',
      'How long the oldest due job has waited',
      async () => [[{}, await jobsRepository.longestWait()]],
      { shared: true },
    );
  }

  /** Queues a job with the running unit of work. Its payload is stored as JSON, so put no secret in it. */
  add<Payload>(job: JobKind<Payload>, payload: NoInfer<Payload>, { runAt }: { runAt?: Date } = {}): void {
    const requestId = this.requestContext.origin.requestId ?? undefined;
    this.jobsRepository.insertAtCommit({ job, payload: { requestId, ...payload }, runAt });
  }

  listFailed(query: FailedJobQuery): Promise<Page<FailedJobDto>> {
    return this.jobsRepository.listFailed(query);
  }

  async retry(id: string): Promise<void> {
    if (!(await this.jobsRepository.retry(id)))
      throw new NotFound('There is no such failed job. It may be running or done.');
  }
}
