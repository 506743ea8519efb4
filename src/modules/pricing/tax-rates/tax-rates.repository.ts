import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { containing } from '#core/database/sql.js';
import { TaxRate } from './tax-rate.entity.js';
import type { TaxRateQuery } from './tax-rates.dto.js';

@Injectable()
export class TaxRatesRepository {
  constructor(
    @InjectRepository(TaxRate) private readonly taxRateRepository: Repository<TaxRate>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<TaxRate | null> {
    return this.taxRateRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<TaxRate | null> {
    return this.taxRateRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  /** Holds off other writers of tax rates until the unit of work ends, so that two cannot both find a place free. */
  async lockAndFindIn(where: Pick<TaxRate, 'country' | 'taxClass'>): Promise<TaxRate[]> {
    await this.database.lock('tax rates');
    return this.taxRateRepository.findBy(where);
  }

  list(query: TaxRateQuery): Promise<Page<TaxRate>> {
    const rows = this.taxRateRepository.createQueryBuilder('r');
    if (query.q !== undefined)
      rows.andWhere('(r.name ILIKE :q OR r.country ILIKE :q OR r.region ILIKE :q)', { q: containing(query.q) });
    return this.pager.page(rows, query, { country: { key: 'r.country', type: 'text' }, createdAt: 'r.created_at' });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<TaxRate>, row = this.taxRateRepository.create()): Promise<TaxRate> {
    return this.taxRateRepository.save(Object.assign(row, changes));
  }

  async delete(id: string): Promise<void> {
    await this.taxRateRepository.delete({ id });
  }
}
