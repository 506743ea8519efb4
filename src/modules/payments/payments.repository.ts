import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { Payment } from './payment.entity.js';
import type { PaymentQuery } from './payments.dto.js';

@Injectable()
export class PaymentsRepository {
  constructor(
    @InjectRepository(Payment) private readonly paymentRepository: Repository<Payment>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Payment | null> {
    return this.paymentRepository.findOneBy({ id });
  }

  findByCharge(provider: string, chargeReference: string): Promise<Payment | null> {
    return this.paymentRepository.findOneBy({ provider, chargeReference, status: 'succeeded' });
  }

  allOf(orderId: string): Promise<Payment[]> {
    return this.paymentRepository.findBy({ orderId });
  }

  list(orderId: string, query: PaymentQuery): Promise<Page<Payment>> {
    return this.pager.page(
      this.paymentRepository
        .createQueryBuilder('p')
        .where({ orderId, ...(query.status !== 'any' && { status: query.status }) }),
      query,
      { createdAt: 'p.created_at' },
    );
  }

  /** Inserts a payment, or applies `changes` to the one given. */
  save(changes: Partial<Payment>, payment = this.paymentRepository.create()): Promise<Payment> {
    return this.paymentRepository.save(this.paymentRepository.merge(payment, changes));
  }
}
