import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { type FindOptionsWhere, IsNull, Not, type Repository } from 'typeorm';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { containing } from '#core/database/sql.js';
import { CodeTaken } from '../pricing.errors.js';
import { codeKeyOf, Discount } from './discount.entity.js';
import { DiscountQuery } from './discounts.dto.js';

type Kind = 'code' | 'promotion';

const ofKind = (kind?: Kind): FindOptionsWhere<Discount> =>
  kind ? { code: kind === 'code' ? Not(IsNull()) : IsNull() } : {};

@Injectable()
export class DiscountsRepository {
  constructor(
    @InjectRepository(Discount) private readonly discountRepository: Repository<Discount>,
    private readonly pager: Pager,
  ) {}

  find(id: string, kind: Kind): Promise<Discount | null> {
    return this.discountRepository.findOneBy({ id, ...ofKind(kind) });
  }

  findForEdit(id: string, kind?: Kind): Promise<Discount | null> {
    return this.discountRepository.findOne({ where: { id, ...ofKind(kind) }, lock: FOR_EDIT });
  }

  list(query: DiscountQuery, kind: Kind): Promise<Page<Discount>> {
    const rows = this.discountRepository.createQueryBuilder('r').where(ofKind(kind));
    if (query.q !== undefined) {
      const texts = { key: containing(codeKeyOf(query.q)), name: containing(query.q) };
      rows.andWhere('(r.code_key LIKE :key OR r.name ILIKE :name)', texts);
    }
    return this.pager.page(rows, query, { createdAt: 'r.created_at' });
  }

  countActivePromotions(): Promise<number> {
    return this.discountRepository.countBy({ ...ofKind('promotion'), active: true });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<Discount>, row = this.discountRepository.create()): Promise<Discount> {
    return this.discountRepository
      .save(Object.assign(row, changes, changes.code ? { codeKey: codeKeyOf(changes.code) } : {}))
      .catch(onConstraint({ discounts_code_key_key: () => CodeTaken.at('code') }));
  }

  async delete(id: string): Promise<void> {
    await this.discountRepository.delete({ id });
  }
}
