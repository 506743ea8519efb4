import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pageOfEntities } from '../../../core/paging/page-of-entities.js';
import type { Page } from '../../../core/paging/page.dto.js';
import { Dispute } from './dispute.entity.js';
import type { DisputeQuery } from './disputes.dto.js';

@Injectable()
export class DisputesRepository {
  constructor(@InjectRepository(Dispute) private readonly disputes: Repository<Dispute>) {}

  find(id: string): Promise<Dispute | null> {
    return this.disputes.findOneBy({ id });
  }

  allOf(orderId: string): Promise<Dispute[]> {
    return this.disputes.findBy({ orderId });
  }

  list(query: DisputeQuery): Promise<Page<Dispute>> {
    const disputes = this.disputes.createQueryBuilder('d');
    if (query.orderId !== undefined) disputes.andWhere({ orderId: query.orderId });
    if (query.status !== undefined) disputes.andWhere({ status: query.status });
    return pageOfEntities(disputes, { key: 'd.created_at', type: 'time', descending: true }, query);
  }

  /** Inserts a dispute, or applies `changes` to the one given. */
  save(changes: Partial<Dispute>, dispute = this.disputes.create()): Promise<Dispute> {
    return this.disputes.save(this.disputes.merge(dispute, changes));
  }
}
