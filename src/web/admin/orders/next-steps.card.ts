import { Injectable } from '@nestjs/common';
import { Html, html } from '#core/common/html.js';
import { OrderTokens } from '#modules/orders/guests/order-tokens.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import { OrderDto, StepNoteDto } from '#modules/orders/orders.dto.js';
import { RecordedPaymentDto } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { Visit } from '#web/kit/visit.js';
import { card } from '#web/kit/widgets.js';
import { CUSTOMER_NOTE } from './order-fields.js';

/** Records an order's payment, completes it or cancels it. */
@Injectable()
export class NextStepsCard {
  constructor(
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly paymentsService: PaymentsService,
    private readonly orderTokens: OrderTokens,
  ) {}

  render(visit: Visit, order: OrderDto): Html | false {
    const { id, status } = order;
    const caller = visit.user;
    const hasShipped = order.items.some((line) => line.shippedQuantity > 0);
    const left = visit.format.money(order.total - order.refundedTotal);
    const refundToo = status === 'paid' ? `, and ${left} is refunded. A transfer you must send back yourself` : '';
    const steps = [
      visit.may('orders:pay') && ['pending', 'expired', 'cancelled'].includes(status) && this.paymentForm(visit, order),
      visit.may('orders:write') &&
        status === 'pending' &&
        html`<details>
          <summary>The customer's link to pay…</summary>
          <p class="secrets"><code>${this.orderTokens.linkTo(id, { withToken: true })}</code></p>
        </details>`,
      visit.may('orders:ship') &&
        status === 'shipped' &&
        visit.form({
          submit: 'Mark as completed',
          quiet: true,
          run: () => this.orderTransitionsService.complete(caller, id, {}).then(() => 'The order is completed.'),
        }),
      visit.may('orders:cancel') &&
        (status === 'pending' || (status === 'paid' && visit.may('orders:refund'))) &&
        !hasShipped &&
        visit.form({
          submit: 'Cancel the order',
          confirm: `Its goods go back into stock${refundToo}. This cannot be undone.`,
          dto: StepNoteDto,
          fields: [CUSTOMER_NOTE],
          run: (note) =>
            this.orderTransitionsService.cancel({ caller }, id, note).then(() => 'The order is cancelled.'),
        }),
    ];
    return steps.some(Boolean) && card('Next step', steps);
  }

  private paymentForm(visit: Visit, order: OrderDto): Html {
    const isLate = order.status !== 'pending';
    return visit.form({
      // With the total in its name, a page that was opened before a correction cannot record the new total.
      name: `pay-${order.total}`,
      submit: 'Record the payment',
      collapsedLabel: isLate ? 'A transfer came late…' : undefined,
      dto: RecordedPaymentDto,
      fields: [
        {
          ...CUSTOMER_NOTE,
          hint: `This records ${visit.format.money(order.total)} as received. The customer sees the note.`,
        },
        isLate && {
          name: 'refundIfLate',
          kind: 'checkbox',
          label: 'If the order cannot take the money, I will send it back',
        },
      ],
      run: async (payment, { key }) =>
        (await this.paymentsService.record(visit.user, order.id, payment, key)).status === 'paid'
          ? 'The order is paid.'
          : 'The money and its refund are recorded. Send it back to the customer.',
    });
  }
}
