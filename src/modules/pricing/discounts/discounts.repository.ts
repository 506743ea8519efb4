import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { containing } from '#core/database/sql.js';
import { CodeTaken } from '../pricing.errors.js';
import { codeKeyOf, Discount } from './discount.entity.js';
import type { DiscountQuery } from './discounts.dto.js';

@Injectable()
export class DiscountsRepository {
  constructor(
    @InjectRepository(Discount) private readonly discountRepository: Repository<Discount>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Discount | null> {
    return this.discountRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<Discount | null> {
    return this.discountRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: DiscountQuery): Promise<Page<Discount>> {
    const rows = this.discountRepository.createQueryBuilder('r');
    if (query.q !== undefined) rows.andWhere('r.code_key LIKE :q', { q: containing(codeKeyOf(query.q)) });
    return this.pager.page(rows, query, { createdAt: 'r.created_at' });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<Discount>, row = this.discountRepository.create()): Promise<Discount> {
    return this.discountRepository
      .save(this.discountRepository.merge(row, changes))
      .catch(onConstraint({ discounts_code_key_key: () => CodeTaken.at('code') }));
  }

  async delete(id: string): Promise<void> {
    await this.discountRepository.delete({ id });
  }
}
