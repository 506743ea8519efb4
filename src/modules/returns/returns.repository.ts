import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pageOfEntities } from '#core/database/paging/page-of-entities.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Return } from './return.entity.js';
import type { ReturnQuery } from './returns.dto.js';

@Injectable()
export class ReturnsRepository {
  constructor(@InjectRepository(Return) private readonly returnRepository: Repository<Return>) {}

  find(id: string): Promise<Return | null> {
    return this.returnRepository.findOneBy({ id });
  }

  list(query: ReturnQuery): Promise<Page<Return>> {
    const returns = this.returnRepository.createQueryBuilder('r');
    if (query.orderId !== undefined) returns.andWhere({ orderId: query.orderId });
    if (query.status !== undefined) returns.andWhere({ status: query.status });
    return pageOfEntities(returns, { key: 'r.created_at', type: 'time', descending: true }, query);
  }

  /** Inserts a return, or applies `changes` to the one given. */
  save(changes: Partial<Return>, saved = this.returnRepository.create()): Promise<Return> {
    return this.returnRepository.save(this.returnRepository.merge(saved, changes));
  }

  async erase(orderId: string): Promise<void> {
    await this.returnRepository.update({ orderId }, { reason: 'Removed', note: null });
  }
}
