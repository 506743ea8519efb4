import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import type { Payment } from '../payment.entity.js';
import { Refund } from './refund.entity.js';
import type { RefundQuery } from './refunds.dto.js';

const UNRESOLVED = `(r.owed_amount > 0 OR r.status = 'pending' AND NOT r.sent AND r.created_at < now() - interval '1 day')`;
const UNSENT = `(NOT r.sent AND r.status <> 'failed')`;

@Injectable()
export class RefundsRepository {
  constructor(
    @InjectRepository(Refund) private readonly refundRepository: Repository<Refund>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Refund | null> {
    return this.refundRepository.findOneBy({ id });
  }

  /** A payment's refunds, oldest first. */
  allOf({ id, orderId }: Payment): Promise<Refund[]> {
    return this.refundRepository.find({ where: { orderId, paymentId: id }, order: { createdAt: 'ASC' } });
  }

  provisionalOf(orderId: string): Promise<Refund[]> {
    return this.refundRepository.findBy({ orderId, provisional: true });
  }

  list(query: RefundQuery): Promise<Page<Refund>> {
    const refunds = this.refundRepository.createQueryBuilder('r');
    if (query.orderId !== undefined) refunds.andWhere({ orderId: query.orderId });
    if (query.status !== 'any') refunds.andWhere({ status: query.status });
    if (query.unresolved !== undefined) refunds.andWhere(query.unresolved ? UNRESOLVED : `NOT ${UNRESOLVED}`);
    if (query.unsent !== undefined) refunds.andWhere(query.unsent ? UNSENT : `NOT ${UNSENT}`);
    return this.pager.page(refunds, query, { createdAt: 'r.created_at' });
  }

  async noteFailure(id: string): Promise<void> {
    await this.refundRepository.update({ id }, { failedAt: () => 'clock_timestamp()' });
  }

  async setOwed(refund: Refund, owedAmount: number): Promise<void> {
    if (refund.owedAmount !== owedAmount) await this.refundRepository.update({ id: refund.id }, { owedAmount });
  }

  /** Notes that the try which set `sendingUntil` has ended. A later try's time stays. */
  async endSending(id: string, sendingUntil: Date): Promise<void> {
    await this.refundRepository.update({ id, sendingUntil }, { sendingUntil: new Date() });
  }

  async eraseNotes(orderId: string): Promise<void> {
    await this.refundRepository.update({ orderId }, { note: null });
  }

  /** Inserts a refund, or applies `changes` to the one given. */
  async save(changes: Partial<Refund>, refund?: Refund): Promise<Refund> {
    if (!refund) return this.refundRepository.save(this.refundRepository.create(changes));
    await this.refundRepository.update({ id: refund.id }, changes);
    return Object.assign(refund, changes);
  }
}
