import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pageOfEntities } from '../../../core/paging/page-of-entities.js';
import type { Page } from '../../../core/paging/page.dto.js';
import type { Payment } from '../payment.entity.js';
import { Refund } from './refund.entity.js';
import type { RefundQuery } from './refunds.dto.js';

const UNRESOLVED = `(r.owed_amount > 0 OR r.status = 'pending' AND NOT r.sent AND r.created_at < now() - interval '1 day')`;
const UNSENT = `(NOT r.sent AND r.status <> 'failed')`;

@Injectable()
export class RefundsRepository {
  constructor(@InjectRepository(Refund) private readonly refunds: Repository<Refund>) {}

  find(id: string): Promise<Refund | null> {
    return this.refunds.findOneBy({ id });
  }

  /** A payment's refunds, oldest first. */
  allOf({ id, orderId }: Payment): Promise<Refund[]> {
    return this.refunds.find({ where: { orderId, paymentId: id }, order: { createdAt: 'ASC' } });
  }

  provisionalOf(orderId: string): Promise<Refund[]> {
    return this.refunds.findBy({ orderId, provisional: true });
  }

  list(query: RefundQuery): Promise<Page<Refund>> {
    const refunds = this.refunds.createQueryBuilder('r');
    if (query.orderId !== undefined) refunds.andWhere({ orderId: query.orderId });
    if (query.status !== undefined) refunds.andWhere({ status: query.status });
    if (query.unresolved !== undefined) refunds.andWhere(query.unresolved ? UNRESOLVED : `NOT ${UNRESOLVED}`);
    if (query.unsent !== undefined) refunds.andWhere(query.unsent ? UNSENT : `NOT ${UNSENT}`);
    return pageOfEntities(refunds, { key: 'r.created_at', type: 'time', descending: true }, query);
  }

  async noteFailure(id: string): Promise<void> {
    await this.refunds.update({ id }, { failedAt: () => 'clock_timestamp()' });
  }

  async setOwed(refund: Refund, owedAmount: number): Promise<void> {
    if (refund.owedAmount !== owedAmount) await this.refunds.update({ id: refund.id }, { owedAmount });
  }

  /** Notes that the try which set `sendingUntil` has ended. A later try's time stays. */
  async endSending(id: string, sendingUntil: Date): Promise<void> {
    await this.refunds.update({ id, sendingUntil }, { sendingUntil: new Date() });
  }

  async eraseNotes(orderId: string): Promise<void> {
    await this.refunds.update({ orderId }, { note: null });
  }

  /** Inserts a refund, or applies `changes` to the one given. */
  async save(changes: Partial<Refund>, refund?: Refund): Promise<Refund> {
    if (!refund) return this.refunds.save(this.refunds.create(changes));
    await this.refunds.update({ id: refund.id }, changes);
    return Object.assign(refund, changes);
  }
}
