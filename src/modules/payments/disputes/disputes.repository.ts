import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pageOfEntities } from '#core/database/paging/page-of-entities.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Dispute } from './dispute.entity.js';
import type { DisputeQuery } from './disputes.dto.js';

@Injectable()
export class DisputesRepository {
  constructor(@InjectRepository(Dispute) private readonly disputeRepository: Repository<Dispute>) {}

  find(id: string): Promise<Dispute | null> {
    return this.disputeRepository.findOneBy({ id });
  }

  allOf(orderId: string): Promise<Dispute[]> {
    return this.disputeRepository.findBy({ orderId });
  }

  list(query: DisputeQuery): Promise<Page<Dispute>> {
    const disputes = this.disputeRepository.createQueryBuilder('d');
    if (query.orderId !== undefined) disputes.andWhere({ orderId: query.orderId });
    if (query.status !== undefined) disputes.andWhere({ status: query.status });
    return pageOfEntities(disputes, { key: 'd.created_at', type: 'time', descending: true }, query);
  }

  /** Inserts a dispute, or applies `changes` to the one given. */
  save(changes: Partial<Dispute>, dispute = this.disputeRepository.create()): Promise<Dispute> {
    return this.disputeRepository.save(this.disputeRepository.merge(dispute, changes));
  }
}
