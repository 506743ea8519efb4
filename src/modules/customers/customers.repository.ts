import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { fold } from '#core/common/fold.js';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { containing, sql } from '#core/database/sql.js';
import { User } from '#modules/users/user.entity.js';
import { Customer } from './customer.entity.js';
import { CustomerQuery } from './customers.dto.js';

@Injectable()
export class CustomersRepository {
  constructor(
    @InjectRepository(Customer) private readonly customerRepository: Repository<Customer>,
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Customer | null> {
    return this.customerRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<Customer | null> {
    return this.customerRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: CustomerQuery): Promise<Page<Customer>> {
    const { q, customerGroupId, hasAccount, marketingConsent } = query;
    const customers = this.customerRepository.createQueryBuilder('c');
    if (q !== undefined) customers.andWhere('c.search_text LIKE :q', { q: containing(fold(q)) });
    if (customerGroupId !== undefined)
      customers.andWhere('c.id IN (SELECT id FROM users WHERE customer_group_id = :customerGroupId)', {
        customerGroupId,
      });
    if (hasAccount !== undefined) customers.andWhere(`c.user_id IS ${hasAccount ? 'NOT NULL' : 'NULL'}`);
    if (marketingConsent !== undefined) customers.andWhere({ marketingConsent });
    return this.pager.page(customers, query, {
      createdAt: 'c.created_at',
      orders: { key: 'c.orders', type: 'integer' },
      spent: { key: 'c.spent', type: 'integer' },
      lastOrderAt: `coalesce(c.last_order_at, 'epoch')`,
    });
  }

  /** For an account so new that FiguresService has not come to it yet. That fills in the rest. */
  async insertIfMissing({ id, email, name, createdAt }: User): Promise<void> {
    await this.database.rows(sql`
      INSERT INTO customers (id, user_id, email, name, search_text, created_at)
      VALUES (${id}, ${id}, ${email}, ${name}, '', ${createdAt}) ON CONFLICT DO NOTHING`);
  }

  save(changes: Partial<Customer>, customer: Customer): Promise<Customer> {
    return this.customerRepository.save(this.customerRepository.merge(customer, changes));
  }

  async delete(id: string): Promise<void> {
    await this.customerRepository.delete({ id });
  }
}
