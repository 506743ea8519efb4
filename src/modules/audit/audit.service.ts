import { Injectable } from '@nestjs/common';
import type { Page } from '#core/database/paging/page.dto.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import type { AuditEntryDto, AuditQuery } from './audit.dto.js';
import { AuditRepository } from './audit.repository.js';
import { type Audited, AUDITED_EVENTS } from './audited-events.js';

@Injectable()
export class AuditService {
  constructor(private readonly auditRepository: AuditRepository) {}

  list(query: AuditQuery): Promise<Page<AuditEntryDto>> {
    return this.auditRepository.list(query);
  }

  @Subscribe('audit.record', ...AUDITED_EVENTS)
  async record({ id, type, occurredAt, actorId, apiKeyId, requestId, data }: DomainEvent<Audited>): Promise<void> {
    const { id: targetId, changes = {}, details = {} } = data;
    // An edit that touched nothing that is audited.
    if (data.changes && Object.keys(changes).length === 0) return;
    await this.auditRepository.append({
      id,
      at: new Date(occurredAt),
      action: type,
      actorId,
      apiKeyId,
      targetId,
      changes,
      details,
      requestId,
    });
  }
}
