import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pageOfEntities } from '#core/database/paging/page-of-entities.js';
import type { Page, PageQuery } from '#core/database/paging/page.dto.js';
import { Payment } from './payment.entity.js';

@Injectable()
export class PaymentsRepository {
  constructor(@InjectRepository(Payment) private readonly paymentRepository: Repository<Payment>) {}

  find(id: string): Promise<Payment | null> {
    return this.paymentRepository.findOneBy({ id });
  }

  allOf(orderId: string): Promise<Payment[]> {
    return this.paymentRepository.findBy({ orderId });
  }

  list(orderId: string, query: PageQuery): Promise<Page<Payment>> {
    return pageOfEntities(
      this.paymentRepository.createQueryBuilder('p').where({ orderId }),
      { key: 'p.created_at', type: 'time', descending: true },
      query,
    );
  }

  /** Inserts a payment, or applies `changes` to the one given. */
  save(changes: Partial<Payment>, payment = this.paymentRepository.create()): Promise<Payment> {
    return this.paymentRepository.save(this.paymentRepository.merge(payment, changes));
  }
}
