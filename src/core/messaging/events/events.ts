import { Injectable } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { randomUUID } from 'node:crypto';
import { type Origin, RequestContext } from '#core/access/request-context.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { JobHandlers } from '../jobs/job-handlers.js';
import { Jobs } from '../jobs/jobs.js';
import type { DomainEvent, EventKind } from './event.js';
import { pluginWebhookTypes } from './plugin-webhooks.js';

/** Publishes events to their subscribers. */
@Injectable()
export class Events {
  /** The types of the events that this store's plugins offer as webhooks. */
  readonly pluginWebhooks: string[];

  constructor(
    private readonly jobHandlers: JobHandlers,
    private readonly jobs: Jobs,
    private readonly requestContext: RequestContext,
    private readonly unitOfWork: UnitOfWork,
    modulesContainer: ModulesContainer,
  ) {
    this.pluginWebhooks = pluginWebhookTypes(modulesContainer);
  }

  /** Queues a job for each subscriber in the running unit of work, so the event exists exactly when its change does. */
  publish<Data>(kind: EventKind<Data>, data: NoInfer<Data>, origin: Origin = this.requestContext.origin): void {
    // Checked even if the event has no subscriber, so that the mistake shows before one is added.
    if (!this.unitOfWork.client) throw new Error('publish() needs a running unit of work.');
    const { type, webhook } = kind;
    if (webhook && !this.pluginWebhooks.includes(type))
      throw new Error(`The event ${type} is a webhook, so list it among a module's providers.`);
    const occurredAt = new Date().toISOString();
    const event: DomainEvent<Data> = { id: randomUUID(), type, occurredAt, ...origin, data };
    for (const { job, subscribesTo, inline, run } of this.jobHandlers.all) {
      if (!subscribesTo?.(kind)) continue;
      if (inline) void run(event);
      else this.jobs.add(job, event);
    }
  }
}
