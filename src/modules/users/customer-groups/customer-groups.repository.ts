import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { GroupNameTaken } from '../users.errors.js';
import { CustomerGroup } from './customer-group.entity.js';
import { CustomerGroupQuery } from './customer-groups.dto.js';

@Injectable()
export class CustomerGroupsRepository {
  constructor(
    @InjectRepository(CustomerGroup) private readonly customerGroupRepository: Repository<CustomerGroup>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<CustomerGroup | null> {
    return this.customerGroupRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<CustomerGroup | null> {
    return this.customerGroupRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: CustomerGroupQuery): Promise<Page<CustomerGroup>> {
    return this.pager.page(this.customerGroupRepository.createQueryBuilder('g'), query, {
      name: { key: 'g.name', type: 'text' },
      createdAt: 'g.created_at',
    });
  }

  /** Inserts a row, or applies `changes` to the one given. */
  save(changes: Partial<CustomerGroup>, row = this.customerGroupRepository.create()): Promise<CustomerGroup> {
    return this.customerGroupRepository
      .save(this.customerGroupRepository.merge(row, changes))
      .catch(onConstraint({ customer_groups_name_key: () => GroupNameTaken.at('name') }));
  }

  async delete(id: string): Promise<void> {
    await this.customerGroupRepository.delete({ id });
  }
}
