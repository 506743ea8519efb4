import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { Withdrawal } from './withdrawal.entity.js';
import type { WithdrawalQuery } from './withdrawals.dto.js';

@Injectable()
export class WithdrawalsRepository {
  constructor(
    @InjectRepository(Withdrawal) private readonly withdrawalRepository: Repository<Withdrawal>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Withdrawal | null> {
    return this.withdrawalRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<Withdrawal | null> {
    return this.withdrawalRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: WithdrawalQuery): Promise<Page<Withdrawal>> {
    const withdrawals = this.withdrawalRepository.createQueryBuilder('w');
    if (query.orderId !== undefined) withdrawals.andWhere({ orderId: query.orderId });
    if (query.outcome !== undefined) withdrawals.andWhere({ outcome: query.outcome });
    return this.pager.page(withdrawals, query, { createdAt: 'w.created_at' });
  }

  ofCustomer(customerId: string): Promise<Withdrawal[]> {
    return this.withdrawalRepository
      .createQueryBuilder('w')
      .where('w.order_id IN (SELECT id FROM orders WHERE customer_id = :customerId)', { customerId })
      .getMany();
  }

  save(changes: Partial<Withdrawal>, saved = this.withdrawalRepository.create()): Promise<Withdrawal> {
    return this.withdrawalRepository.save(this.withdrawalRepository.merge(saved, changes));
  }

  async erase(orderId: string, email: string): Promise<void> {
    await this.withdrawalRepository.update({ orderId }, { name: 'Removed', email });
  }

  purgeUnmatched(days: number): Promise<void> {
    return this.database.purge(
      'withdrawals',
      sql`order_id IS NULL AND created_at < now() - ${days} * interval '1 day'`,
    );
  }
}
