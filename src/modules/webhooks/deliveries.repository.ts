import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { WebhookDelivery } from './webhook-delivery.entity.js';
import type { DeliveryQuery } from './webhooks.dto.js';

@Injectable()
export class DeliveriesRepository {
  constructor(
    @InjectRepository(WebhookDelivery) private readonly webhookDeliveryRepository: Repository<WebhookDelivery>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<WebhookDelivery | null> {
    return this.webhookDeliveryRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<WebhookDelivery | null> {
    return this.webhookDeliveryRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(endpointId: string, query: DeliveryQuery): Promise<Page<WebhookDelivery>> {
    const deliveries = this.webhookDeliveryRepository
      .createQueryBuilder('d')
      .where({ endpointId, ...(query.status !== 'any' && { status: query.status }) });
    return this.pager.page(deliveries, query, { createdAt: 'd.created_at' });
  }

  /** Gives only those that are new, so that an event which comes twice is delivered once. */
  insert(endpointIds: string[], eventId: string, type: string, body: string): Promise<{ id: string }[]> {
    return this.database.rows(sql`
      INSERT INTO webhook_deliveries (endpoint_id, event_id, type, body, next_try_at)
      SELECT id, ${eventId}, ${type}, ${body}, now() FROM webhook_endpoints WHERE id = ANY (${endpointIds}::uuid[]) FOR KEY SHARE
      ON CONFLICT DO NOTHING RETURNING id`);
  }

  async update(id: string, changes: Partial<WebhookDelivery>): Promise<void> {
    await this.webhookDeliveryRepository.update({ id }, changes);
  }

  purge(): Promise<void> {
    return this.database.purge(
      'webhook_deliveries',
      sql`status <> 'pending' AND created_at < now() - interval '30 days'`,
    );
  }
}
