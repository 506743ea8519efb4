import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { Return } from './return.entity.js';
import type { ReturnQuery } from './returns.dto.js';

@Injectable()
export class ReturnsRepository {
  constructor(
    @InjectRepository(Return) private readonly returnRepository: Repository<Return>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Return | null> {
    return this.returnRepository.findOneBy({ id });
  }

  list(query: ReturnQuery): Promise<Page<Return>> {
    const returns = this.returnRepository.createQueryBuilder('r');
    if (query.orderId !== undefined) returns.andWhere({ orderId: query.orderId });
    if (query.status !== 'any') returns.andWhere({ status: query.status });
    return this.pager.page(returns, query, { createdAt: 'r.created_at' });
  }

  /** Inserts a return, or applies `changes` to the one given. */
  save(changes: Partial<Return>, saved = this.returnRepository.create()): Promise<Return> {
    return this.returnRepository.save(this.returnRepository.merge(saved, changes));
  }

  async erase(orderId: string): Promise<void> {
    await this.returnRepository.update({ orderId }, { reason: 'Removed', note: null });
  }
}
