import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pageOfEntities } from '../../core/paging/page-of-entities.js';
import type { Page } from '../../core/paging/page.dto.js';
import { Return } from './return.entity.js';
import type { ReturnQuery } from './returns.dto.js';

@Injectable()
export class ReturnsRepository {
  constructor(@InjectRepository(Return) private readonly returns: Repository<Return>) {}

  find(id: string): Promise<Return | null> {
    return this.returns.findOneBy({ id });
  }

  list(query: ReturnQuery): Promise<Page<Return>> {
    const returns = this.returns.createQueryBuilder('r');
    if (query.orderId !== undefined) returns.andWhere({ orderId: query.orderId });
    if (query.status !== undefined) returns.andWhere({ status: query.status });
    return pageOfEntities(returns, { key: 'r.created_at', type: 'time', descending: true }, query);
  }

  /** Inserts a return, or applies `changes` to the one given. */
  save(changes: Partial<Return>, saved = this.returns.create()): Promise<Return> {
    return this.returns.save(this.returns.merge(saved, changes));
  }

  async erase(orderId: string): Promise<void> {
    await this.returns.update({ orderId }, { reason: 'Removed', note: null });
  }
}
