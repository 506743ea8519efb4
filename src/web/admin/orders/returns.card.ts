import { Injectable } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { RefundTooLarge } from '#modules/payments/payments.errors.js';
import { NewRefundDto } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { ReturnStepsService } from '#modules/returns/return-steps.service.js';
import { OrderReturnDto, OrderReturnQuery, ReturnDecisionDto, ReturnReceiptDto } from '#modules/returns/returns.dto.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import type { Field } from '#web/kit/field.js';
import { inWords } from '#web/kit/format.js';
import { returnEntry } from '#web/kit/order-parts.js';
import { returnForm } from '#web/kit/return-form.js';
import { Visit } from '#web/kit/visit.js';
import { card } from '#web/kit/widgets.js';
import { CUSTOMER_NOTE, MANUAL_REFUND, refundNotice } from './order-fields.js';

const ANSWER: Field = { ...CUSTOMER_NOTE, kind: 'textarea' };
const ANSWER_HINTS = {
  approve:
    "Mailed to the customer: where to send it. Without a note, the mail gives the shop's address from the settings.",
  reject: 'Mailed to the customer: why not.',
};

/** An order's returns, with the next step of each. */
@Injectable()
export class ReturnsCard {
  constructor(
    private readonly returnsService: ReturnsService,
    private readonly returnStepsService: ReturnStepsService,
    private readonly refundsService: RefundsService,
  ) {}

  async render(visit: Visit, order: OrderDto): Promise<Html | false> {
    const viewer = { caller: visit.user };
    const returns = await allItems((page) =>
      this.returnsService.listOf(viewer, order.id, { ...new OrderReturnQuery(), ...page }),
    );
    const entries: Html[] = [];
    for (const saved of returns) {
      const steps = visit.may('returns:write') && [
        saved.status === 'requested' && this.decisionForm(visit, saved, 'approve'),
        saved.status === 'approved' && (await this.receiptForm(visit, order, saved)),
        ['requested', 'approved'].includes(saved.status) && this.decisionForm(visit, saved, 'reject'),
      ];
      entries.push(returnEntry(saved, visit.format, steps));
    }
    const start =
      visit.may('returns:write') &&
      returnForm(visit, order, 'Start a return', (request, { key }) =>
        this.returnsService.request(viewer, order.id, request, key).then(() => 'The return waits for your approval.'),
      );
    return (entries.length > 0 || start) && card('Returns', entries, start);
  }

  private decisionForm(visit: Visit, { id }: OrderReturnDto, step: 'approve' | 'reject'): Html {
    const submit = `${inWords(step)} the return`;
    return visit.form({
      name: `${step}-${id}`,
      submit,
      collapsedLabel: `${submit}…`,
      dto: ReturnDecisionDto,
      fields: [{ ...ANSWER, hint: ANSWER_HINTS[step] }],
      run: async (decision, { key }) =>
        `The return is ${(await this.returnStepsService[step](visit.user, id, decision, key)).status}.`,
    });
  }

  private async receiptForm(visit: Visit, order: OrderDto, { id, items }: OrderReturnDto): Promise<Html> {
    const { format, user } = visit;
    const mayRefund = visit.may('orders:refund');
    const units = items.map(({ lineId, quantity }) => ({ lineId, quantity }));
    const goods = await this.worthOf(order, { items: units });
    const shipping = await this.worthOf(order, { items: [], shipping: true });
    return visit.form({
      name: `receive-${id}-${goods}-${shipping}`,
      submit: 'Receive the return',
      dto: ReturnReceiptDto,
      fields: [
        { name: 'restock', kind: 'checkbox', label: 'Put the units back into stock' },
        mayRefund && {
          name: 'refund',
          kind: 'checkbox',
          label: `Refund ${goods === undefined ? 'those not yet refunded' : `them, ${format.money(goods)}`}`,
        },
        mayRefund &&
          Boolean(shipping) && {
            name: 'shipping',
            kind: 'checkbox',
            label: `With that refund, the shipping too, ${format.money(shipping ?? 0)}`,
          },
        mayRefund && MANUAL_REFUND,
      ],
      prepare: (values) => ({ refund: false, ...values }),
      run: async (receipt, { key }) => {
        const { refundId } = await this.returnStepsService.receive(user, id, receipt, key);
        const refund = refundId ? refundNotice(await this.refundsService.get(refundId), format) : '';
        return `The return is received. ${refund}`;
      },
    });
  }

  /** Gives nothing if some of it has been refunded already. */
  private async worthOf(order: OrderDto, request: NewRefundDto): Promise<number | undefined> {
    try {
      return (await this.refundsService.quote(order.id, request)).amount;
    } catch (error) {
      if (error instanceof RefundTooLarge) return undefined;
      throw error;
    }
  }
}
