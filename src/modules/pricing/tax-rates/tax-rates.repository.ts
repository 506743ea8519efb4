import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { containing } from '#core/database/sql.js';
import { TaxRateTaken } from '../pricing.errors.js';
import { TaxRate } from './tax-rate.entity.js';
import type { TaxRateQuery } from './tax-rates.dto.js';

@Injectable()
export class TaxRatesRepository {
  constructor(
    @InjectRepository(TaxRate) private readonly taxRateRepository: Repository<TaxRate>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<TaxRate | null> {
    return this.taxRateRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<TaxRate | null> {
    return this.taxRateRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: TaxRateQuery): Promise<Page<TaxRate>> {
    const rows = this.taxRateRepository.createQueryBuilder('r');
    if (query.q !== undefined)
      rows.andWhere('(r.name ILIKE :q OR r.country ILIKE :q OR r.region ILIKE :q)', { q: containing(query.q) });
    return this.pager.page(rows, query, { country: { key: 'r.country', type: 'text' }, createdAt: 'r.created_at' });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<TaxRate>, row = this.taxRateRepository.create()): Promise<TaxRate> {
    return this.taxRateRepository
      .save(this.taxRateRepository.merge(row, changes))
      .catch(onConstraint({ tax_rates_place_key: () => TaxRateTaken.at('country') }));
  }

  async delete(id: string): Promise<void> {
    await this.taxRateRepository.delete({ id });
  }
}
