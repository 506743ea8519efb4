import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { containing } from '#core/database/sql.js';
import { ShippingMethod } from './shipping-method.entity.js';
import type { ShippingMethodQuery } from './shipping-methods.dto.js';

@Injectable()
export class ShippingMethodsRepository {
  constructor(
    @InjectRepository(ShippingMethod) private readonly shippingMethodRepository: Repository<ShippingMethod>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<ShippingMethod | null> {
    return this.shippingMethodRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<ShippingMethod | null> {
    return this.shippingMethodRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: ShippingMethodQuery): Promise<Page<ShippingMethod>> {
    const rows = this.shippingMethodRepository.createQueryBuilder('r');
    if (query.q !== undefined) rows.andWhere('r.name ILIKE :q', { q: containing(query.q) });
    return this.pager.page(rows, query, { price: { key: 'r.price', type: 'integer' }, createdAt: 'r.created_at' });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<ShippingMethod>, row = this.shippingMethodRepository.create()): Promise<ShippingMethod> {
    return this.shippingMethodRepository.save(this.shippingMethodRepository.merge(row, changes));
  }

  async delete(id: string): Promise<void> {
    await this.shippingMethodRepository.delete({ id });
  }
}
