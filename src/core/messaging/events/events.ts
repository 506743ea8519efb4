import { Injectable } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { type Origin, RequestContext } from '#core/access/request-context.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { JobHandlers } from '../jobs/job-handlers.js';
import { Jobs } from '../jobs/jobs.js';
import type { DomainEvent, EventKind } from './event.js';

/** Publishes events to their subscribers. */
@Injectable()
export class Events {
  constructor(
    private readonly jobHandlers: JobHandlers,
    private readonly jobs: Jobs,
    private readonly requestContext: RequestContext,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Queues a job for each subscriber in the running unit of work, so the event exists exactly when its change does. */
  publish<Data>({ type }: EventKind<Data>, data: NoInfer<Data>, origin: Origin = this.requestContext.origin): void {
    // Also without a subscriber, so that the mistake does not wait for the first one to show.
    if (!this.unitOfWork.client) throw new Error('publish() needs a running unit of work.');
    const occurredAt = new Date().toISOString();
    const event: DomainEvent<Data> = { id: randomUUID(), type, occurredAt, ...origin, data };
    for (const { job, events, inline, run } of this.jobHandlers.all) {
      if (events !== 'all' && !events?.includes(type)) continue;
      if (inline) void run(event);
      else this.jobs.add(job, event);
    }
  }
}
