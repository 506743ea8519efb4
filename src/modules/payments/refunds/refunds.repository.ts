import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { pageOfEntities } from '#core/database/paging/page-of-entities.js';
import type { Page } from '#core/database/paging/page.dto.js';
import type { Payment } from '../payment.entity.js';
import { Refund } from './refund.entity.js';
import type { RefundQuery } from './refunds.dto.js';

const UNRESOLVED = `(
  r.status = 'pending' AND r.reference IS NULL AND r.created_at < now() - interval '1 day'
  OR r.status = 'failed' AND r.amount > (
    SELECT coalesce(sum(later.amount), 0) FROM refunds later
    WHERE later.order_id = r.order_id AND later.payment_id = r.payment_id AND later.created_at > r.failed_at))`;

@Injectable()
export class RefundsRepository {
  constructor(@InjectRepository(Refund) private readonly refundRepository: Repository<Refund>) {}

  find(id: string): Promise<Refund | null> {
    return this.refundRepository.findOneBy({ id });
  }

  /** Those of a payment that have not failed. */
  standing({ id, orderId }: Payment): Promise<Refund[]> {
    return this.refundRepository.findBy({ orderId, paymentId: id, status: In(['pending', 'succeeded']) });
  }

  list(query: RefundQuery): Promise<Page<Refund>> {
    const refunds = this.refundRepository.createQueryBuilder('r');
    if (query.orderId !== undefined) refunds.andWhere({ orderId: query.orderId });
    if (query.status !== undefined) refunds.andWhere({ status: query.status });
    if (query.unresolved !== undefined) refunds.andWhere(query.unresolved ? UNRESOLVED : `NOT ${UNRESOLVED}`);
    return pageOfEntities(refunds, { key: 'r.created_at', type: 'time', descending: true }, query);
  }

  async noteFailure(id: string): Promise<void> {
    await this.refundRepository.update({ id }, { failedAt: () => 'clock_timestamp()' });
  }

  /** Inserts a refund, or applies `changes` to the one given. */
  save(changes: Partial<Refund>, refund = this.refundRepository.create()): Promise<Refund> {
    return this.refundRepository.save(this.refundRepository.merge(refund, changes));
  }
}
