import { Injectable } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { found } from '#core/common/common.errors.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, SubscribeIf } from '#core/messaging/events/event.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { DeliveriesRepository } from './deliveries.repository.js';
import { EndpointsRepository, HAS_SUBSCRIBER } from './endpoints.repository.js';
import { SendWebhook } from './sender.service.js';
import type { WebhookDelivery } from './webhook-delivery.entity.js';
import { isWebhook, payloadOf, TEST_TYPE, VARIANT_TYPES, type WebhookEvent } from './webhook-events.js';
import type { DeliveryQuery, WebhookDeliveryDto } from './webhooks.dto.js';

@Injectable()
export class DeliveriesService {
  constructor(
    private readonly deliveriesRepository: DeliveriesRepository,
    private readonly endpointsRepository: EndpointsRepository,
    private readonly productsService: ProductsService,
    private readonly jobs: Jobs,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<WebhookDeliveryDto> {
    return toDto(found(await this.deliveriesRepository.find(id), 'delivery'));
  }

  async list(endpointId: string, query: DeliveryQuery): Promise<Page<WebhookDeliveryDto>> {
    found(await this.endpointsRepository.find(endpointId), 'endpoint');
    return mapPage(await this.deliveriesRepository.list(endpointId, query), toDto);
  }

  @SubscribeIf({ name: 'webhooks.fan-out', onlyIf: HAS_SUBSCRIBER }, isWebhook)
  async fanOut(event: DomainEvent): Promise<void> {
    const endpointIds = await this.endpointsRepository.idsSubscribedTo(event.type);
    if (endpointIds.length === 0) return;
    // Looked up here, so that a sale that publishes stock.low does not have to.
    const data = VARIANT_TYPES.includes(event.type)
      ? { ...event.data, slug: await this.productsService.slugOfVariant(event.data.id) }
      : event.data;
    await this.unitOfWork.run(() => this.queue(endpointIds, { ...event, data }));
  }

  sendTest(endpointId: string): Promise<WebhookDeliveryDto> {
    return this.unitOfWork.run(async () => {
      const event = {
        id: randomUUID(),
        type: TEST_TYPE,
        occurredAt: new Date().toISOString(),
        data: { id: endpointId },
      };
      const [delivery] = await this.queue([endpointId], event, true);
      return this.get(found(delivery, 'endpoint').id);
    });
  }

  resend(id: string): Promise<WebhookDeliveryDto> {
    return this.unitOfWork.run(async () => {
      const { turn } = found(await this.deliveriesRepository.findForEdit(id), 'delivery');
      await this.deliveriesRepository.update(id, { status: 'pending', nextTryAt: new Date() });
      this.jobs.add(SendWebhook, { id, after: turn, byHand: true });
      return this.get(id);
    });
  }

  @Scheduled('clean-up.webhook-deliveries', HOURLY)
  cleanUp(): Promise<void> {
    return this.deliveriesRepository.purge();
  }

  private async queue(endpointIds: string[], event: WebhookEvent, byHand = false): Promise<{ id: string }[]> {
    const added = await this.deliveriesRepository.insert(endpointIds, event.id, event.type, payloadOf(event));
    for (const { id } of added) this.jobs.add(SendWebhook, { id, after: 0, byHand });
    return added;
  }
}

function toDto({
  id,
  endpointId,
  eventId,
  type,
  body,
  status,
  attempts,
  nextTryAt,
  createdAt,
}: WebhookDelivery): WebhookDeliveryDto {
  return { id, endpointId, eventId, type, body, status, attempts, nextTryAt, createdAt };
}
