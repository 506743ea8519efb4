import { Injectable } from '@nestjs/common';
import { UnitOfWork } from '../database/unit-of-work.js';
import { NotFound } from '../errors/common.errors.js';
import type { Page, PageQuery } from '../paging/page.dto.js';
import type { JobKind } from './job.js';
import type { FailedJobDto } from './jobs.dto.js';
import { JobsRepository, type NewJob } from './jobs.repository.js';

@Injectable()
export class Jobs {
  private readonly write = (jobs: NewJob[]): Promise<void> => this.jobs.insert(jobs);

  constructor(
    private readonly jobs: JobsRepository,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Queues a job with the running unit of work. Its payload is stored as JSON, so put no secret in it. */
  add<Payload>(job: JobKind<Payload>, payload: NoInfer<Payload>, { runAt }: { runAt?: Date } = {}): void {
    this.unitOfWork.beforeCommit(this.write, { job, payload, runAt });
  }

  listFailed(query: PageQuery): Promise<Page<FailedJobDto>> {
    return this.jobs.listFailed(query);
  }

  async retry(id: string): Promise<void> {
    if (!(await this.jobs.retry(id))) throw new NotFound('There is no such failed job. It may be running or done.');
  }
}
