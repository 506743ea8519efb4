import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { WebhookEndpoint } from './webhook-endpoint.entity.js';
import type { WebhookEndpointQuery } from './webhooks.dto.js';

/** Whether any endpoint wants the event of a job. */
export const HAS_SUBSCRIBER = sql`EXISTS (SELECT FROM webhook_endpoints WHERE active AND job.payload ->> 'type' = ANY (events))`;

@Injectable()
export class EndpointsRepository {
  constructor(
    @InjectRepository(WebhookEndpoint) private readonly webhookEndpointRepository: Repository<WebhookEndpoint>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<WebhookEndpoint | null> {
    return this.webhookEndpointRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<WebhookEndpoint | null> {
    return this.webhookEndpointRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: WebhookEndpointQuery): Promise<Page<WebhookEndpoint>> {
    return this.pager.page(this.webhookEndpointRepository.createQueryBuilder('e'), query, {
      createdAt: 'e.created_at',
    });
  }

  /** Runs for every order, so it is prepared. */
  async idsSubscribedTo(type: string): Promise<string[]> {
    const rows = await this.database.rows<{ id: string }>(
      sql`SELECT id FROM webhook_endpoints WHERE active AND ${type} = ANY (events)`,
    );
    return rows.map(({ id }) => id);
  }

  /** Inserts an endpoint, or applies `changes` to the one given. */
  save(
    changes: Partial<WebhookEndpoint>,
    endpoint = this.webhookEndpointRepository.create(),
  ): Promise<WebhookEndpoint> {
    return this.webhookEndpointRepository.save(Object.assign(endpoint, changes));
  }

  async deactivate(id: string): Promise<void> {
    await this.webhookEndpointRepository.update({ id }, { active: false });
  }

  async delete(id: string): Promise<void> {
    await this.webhookEndpointRepository.delete({ id });
  }
}
