import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { Dispute } from './dispute.entity.js';
import type { DisputeQuery } from './disputes.dto.js';

@Injectable()
export class DisputesRepository {
  constructor(
    @InjectRepository(Dispute) private readonly disputeRepository: Repository<Dispute>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Dispute | null> {
    return this.disputeRepository.findOneBy({ id });
  }

  allOf(orderId: string): Promise<Dispute[]> {
    return this.disputeRepository.findBy({ orderId });
  }

  list(query: DisputeQuery): Promise<Page<Dispute>> {
    const disputes = this.disputeRepository.createQueryBuilder('d');
    if (query.orderId !== undefined) disputes.andWhere({ orderId: query.orderId });
    if (query.status !== 'any') disputes.andWhere({ status: query.status });
    return this.pager.page(disputes, query, { createdAt: 'd.created_at' });
  }

  /** Inserts a dispute, or applies `changes` to the one given. */
  save(changes: Partial<Dispute>, dispute = this.disputeRepository.create()): Promise<Dispute> {
    return this.disputeRepository.save(this.disputeRepository.merge(dispute, changes));
  }
}
