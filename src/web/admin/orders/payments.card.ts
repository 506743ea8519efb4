import { Injectable } from '@nestjs/common';
import { Html, html } from '#core/common/html.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { DisputeQuery } from '#modules/payments/disputes/disputes.dto.js';
import { DisputesService } from '#modules/payments/disputes/disputes.service.js';
import { PaymentDto, PaymentQuery } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { MANUAL } from '#modules/payments/providers/manual.provider.js';
import { NewRefundDto, RefundDto, RefundQuery } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { UnsentRefundsService } from '#modules/payments/refunds/unsent-refunds.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import { inWords } from '#web/kit/format.js';
import { Visit } from '#web/kit/visit.js';
import { badge, card, muted, table } from '#web/kit/widgets.js';
import { MANUAL_REFUND, refundNotice } from './order-fields.js';

interface Row {
  what: string;
  provider: string;
  detail: string | null;
  createdAt: Date;
  status: string;
  amount: number;
}

/** An order's payments, refunds and disputes, and what staff must still do about them. */
@Injectable()
export class PaymentsCard {
  constructor(
    private readonly paymentsService: PaymentsService,
    private readonly refundsService: RefundsService,
    private readonly unsentRefundsService: UnsentRefundsService,
    private readonly disputesService: DisputesService,
  ) {}

  async render(visit: Visit, { id: orderId }: OrderDto): Promise<Html> {
    const { format, user: caller } = visit;
    const payments = await allItems((page) =>
      this.paymentsService.list({ caller }, orderId, { ...new PaymentQuery(), ...page }),
    );
    const refunds = await allItems((page) => this.refundsService.list({ ...new RefundQuery(), orderId, ...page }));
    const disputes = await allItems((page) => this.disputesService.list({ ...new DisputeQuery(), orderId, ...page }));
    const rows: Row[] = [
      ...payments.map((payment) => ({ ...payment, what: 'Payment', detail: payment.reference })),
      ...refunds.map((refund) => ({
        ...refund,
        what: refund.beganAtProvider ? 'Refund made at the provider' : 'Refund',
        detail: refund.failure ?? refund.note,
        status: refundState(refund),
        amount: -refund.amount,
      })),
      ...disputes.map((dispute) => ({
        ...dispute,
        what: 'Dispute',
        detail: `${inWords(dispute.reason)}${dispute.dueBy ? `. Answer by ${format.time(dispute.dueBy)}` : ''}`,
      })),
    ];
    const moves = table(
      rows.sort((a, b) => Number(a.createdAt) - Number(b.createdAt)),
      [
        ['What', (row) => html`${row.what}, ${this.paymentsService.labelOf(row.provider)} ${muted(row.detail)}`],
        ['When', (row) => format.time(row.createdAt), 'nowrap'],
        ['Status', (row) => badge(row.status)],
        ['Amount', (row) => format.money(row.amount), 'number'],
      ],
      'No payment has been started.',
    );
    const owed = sumOf(refunds.map((refund) => refund.owedAmount));
    const unaccepted = payments.filter(
      ({ id, status, accepted }) =>
        status === 'succeeded' &&
        !accepted &&
        refunds.every((refund) => refund.paymentId !== id || refund.status === 'failed'),
    );
    return card(
      'Payments',
      owed > 0 && html`<p class="notice bad">The customer is owed ${format.money(owed)}. Refund it again.</p>`,
      moves,
      visit.may('orders:refund') && refunds.map((refund) => this.unsentForm(visit, refund)),
      visit.may('orders:refund') && unaccepted.map((payment) => this.sendBackForm(visit, payment)),
    );
  }

  private unsentForm(visit: Visit, { id, status, sent, provider, amount }: RefundDto): Html | false {
    if (sent || status === 'failed') return false;
    const refund = `the refund of ${visit.format.money(amount)}`;
    if (provider === MANUAL) {
      return visit.form({
        name: `sent-${id}`,
        submit: `I have sent ${refund}`,
        quiet: true,
        run: () => this.unsentRefundsService.markSent(visit.user, id).then(() => 'The refund is marked as sent.'),
      });
    }
    return visit.form({
      name: `withdraw-${id}`,
      submit: `Withdraw ${refund}`,
      confirm: 'It will never be sent. Its money is listed as owed until you refund it again.',
      run: () => this.unsentRefundsService.withdraw(visit.user, id).then(() => 'The refund is withdrawn.'),
    });
  }

  /** For money that the order could not take, and whose refund failed. */
  private sendBackForm(visit: Visit, { id: paymentId, orderId, provider, amount }: PaymentDto): Html {
    return visit.form({
      name: `send-back-${paymentId}`,
      submit: `Send back ${visit.format.money(amount)}`,
      confirm: 'A refund cannot be taken back.',
      dto: NewRefundDto,
      fields: [provider !== MANUAL && MANUAL_REFUND],
      prepare: (values) => ({ ...values, paymentId }),
      run: async (request, { key }) =>
        refundNotice(await this.refundsService.create(visit.user, orderId, request, key), visit.format),
    });
  }
}

/** A refund's status, in the word that tells staff what is left to do. */
export function refundState({ status, sent, requiresAction, owedAmount }: RefundDto): string {
  if (status === 'failed') return owedAmount > 0 ? 'owed' : 'failed';
  if (requiresAction) return 'waits_for_customer';
  return sent ? status : 'not_sent';
}
