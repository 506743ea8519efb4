import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { type QueryDeepPartialEntity, Repository } from 'typeorm';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { AuditEntry } from './audit-entry.entity.js';
import type { AuditQuery } from './audit.dto.js';

@Injectable()
export class AuditRepository {
  constructor(
    @InjectRepository(AuditEntry) private readonly auditEntryRepository: Repository<AuditEntry>,
    private readonly pager: Pager,
  ) {}

  async append(entry: AuditEntry): Promise<void> {
    await this.auditEntryRepository
      .createQueryBuilder()
      .insert()
      .values(entry as QueryDeepPartialEntity<AuditEntry>)
      .orIgnore()
      .execute();
  }

  list(query: AuditQuery): Promise<Page<AuditEntry>> {
    const entries = this.auditEntryRepository.createQueryBuilder('e');
    for (const name of ['action', 'actorId', 'targetId', 'requestId'] as const) {
      if (query[name] !== undefined) entries.andWhere({ [name]: query[name] });
    }
    return this.pager.page(entries, query, { createdAt: 'e.at' });
  }
}
