import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { DeliveriesRepository } from './deliveries.repository.js';
import { EndpointsRepository } from './endpoints.repository.js';
import { EndpointsService } from './endpoints.service.js';
import { postWebhook } from './post-webhook.js';
import type { WebhookDelivery } from './webhook-delivery.entity.js';
import type { WebhookEndpoint } from './webhook-endpoint.entity.js';

interface SendWebhookPayload {
  id: string;
  /** The delivery's `turn` when this job was queued. If that has changed since, the job does nothing. */
  after: number;
  /** An admin asked for it, so it goes to an inactive endpoint too. */
  byHand?: boolean;
}

export const SendWebhook = defineJob<SendWebhookPayload>('webhooks.send');

/** Seconds before each next try: 52 hours in all. */
const RETRY_DELAYS = [5, 30, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000];
const MAX_IN_FLIGHT_PER_ENDPOINT = 20;

const inSeconds = (seconds: number): Date => new Date(Date.now() + seconds * 1000);

/**
 * Sends webhooks. A job only starts the request and does not wait for it, so slow receivers cannot block the worker.
 */
@Injectable()
export class SenderService implements BeforeApplicationShutdown {
  private readonly inFlight = new Map<Promise<void>, string>();

  constructor(
    private readonly deliveriesRepository: DeliveriesRepository,
    private readonly endpointsRepository: EndpointsRepository,
    private readonly endpointsService: EndpointsService,
    private readonly jobs: Jobs,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  @Handle(SendWebhook)
  async start(job: SendWebhookPayload): Promise<void> {
    const begun = await this.unitOfWork.run(() => this.begin(job));
    if (!begun) return;
    const sending: Promise<void> = this.send(...begun)
      .catch((error: unknown) => {
        this.logger.error("a webhook's outcome was not saved", errorFields(error));
      })
      .finally(() => this.inFlight.delete(sending));
    this.inFlight.set(sending, begun[1].id);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.inFlight.keys());
  }

  private async begin(job: SendWebhookPayload): Promise<[WebhookDelivery, WebhookEndpoint] | undefined> {
    const { id, after } = job;
    const delivery = await this.deliveriesRepository.findForEdit(id);
    const endpoint = delivery && (await this.endpointsRepository.find(delivery.endpointId));
    if (!endpoint || delivery.status !== 'pending' || delivery.turn !== after) return undefined;

    if (!endpoint.active && !job.byHand) {
      await this.deliveriesRepository.update(id, { status: 'failed', nextTryAt: null });
    } else if (
      [...this.inFlight.values()].filter((other) => other === endpoint.id).length >= MAX_IN_FLIGHT_PER_ENDPOINT
    ) {
      this.jobs.add(SendWebhook, job, { runAt: inSeconds(2 + Math.random() * 8) });
    } else {
      await this.deliveriesRepository.update(id, { turn: after + 1 });
      // Takes over if this process dies before it has saved the outcome.
      this.jobs.add(
        SendWebhook,
        { id, after: after + 1 },
        { runAt: inSeconds(this.settings.WEBHOOK_TIMEOUT_SECONDS + 15) },
      );
      return [delivery, endpoint];
    }
    return undefined;
  }

  private async send({ id, eventId, body }: WebhookDelivery, endpoint: WebhookEndpoint): Promise<void> {
    const webhook = { url: endpoint.url, id: eventId, body, secrets: this.endpointsService.secretsOf(endpoint) };
    const { retryAfter = 0, ...attempt } = await postWebhook(
      webhook,
      this.settings.WEBHOOKS_ALLOW_PRIVATE,
      this.settings.WEBHOOK_TIMEOUT_SECONDS,
    );
    const received = Math.floor((attempt.status ?? 0) / 100) === 2;

    await this.unitOfWork.run(async () => {
      if (attempt.status === 410) await this.endpointsRepository.deactivate(endpoint.id);
      const delivery = await this.deliveriesRepository.findForEdit(id);
      if (!delivery) return;
      const delay = received || attempt.status === 410 ? undefined : RETRY_DELAYS[delivery.attempts.length];
      const nextTryAt =
        delay === undefined
          ? null
          : inSeconds(Math.max(delay * (1 + Math.random() / 10), Math.min(retryAfter, 86_400)));
      // Incrementing it cancels the fallback job that was queued in case of a crash.
      const turn = delivery.turn + 1;
      const status = received ? 'succeeded' : nextTryAt ? 'pending' : 'failed';
      await this.deliveriesRepository.update(id, {
        status,
        turn,
        nextTryAt,
        attempts: [...delivery.attempts, attempt],
      });
      if (nextTryAt) this.jobs.add(SendWebhook, { id, after: turn }, { runAt: nextTryAt });
    });
  }
}
