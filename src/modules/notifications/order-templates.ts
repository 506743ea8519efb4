import { formatMoney } from '#core/common/money.js';
import { formatTime } from '#core/common/time.js';
import type { Block, MailContent } from '#core/messaging/mail/layout.js';
import type { OrderStatus } from '#modules/orders/order-states.js';
import { addressLines, titleOf, totalsOf } from '#modules/orders/order-text.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import type { RefundDto } from '#modules/payments/refunds/refunds.dto.js';

/** What every letter about an order can draw on. */
export interface OrderFacts {
  order: OrderDto;
  link: { label: string; url: string };
  instructions: string | undefined;
  timeZone: string;
}

export function confirmation({ order, link, instructions, timeZone }: OrderFacts): MailContent {
  const until = order.expiresAt && `We hold it for you until ${formatTime(order.expiresAt, timeZone)} (${timeZone}).`;
  const payment = until
    ? [instructions ?? (order.total > 0 ? 'You can pay on its page.' : 'Confirm it on its page.'), until]
    : [];
  return {
    subject: `Your order ${order.number}`,
    blocks: ['Thank you. We have your order.', ...payment, link, ...contents(order)],
  };
}

export function paid({ order, link }: OrderFacts): MailContent {
  const late = order.history.some(({ status }) => status === 'expired');
  const news = late
    ? 'Your payment came after the order had expired, but we still have your goods.'
    : 'We have your payment.';
  return {
    subject: `Payment received for order ${order.number}`,
    blocks: [`${news} We will tell you when it ships.`, link, ...contents(order)],
  };
}

export function shipped({ order, link }: OrderFacts): MailContent {
  const tracking = [
    order.carrier && `Carrier: ${order.carrier}`,
    order.trackingNumber && `Tracking number: ${order.trackingNumber}`,
  ];
  const details = [tracking.filter(Boolean).join('\n'), noteOn(order, 'shipped')].filter(Boolean);
  return {
    subject: `Your order ${order.number} has shipped`,
    blocks: ['Your order is on its way.', ...details, link, ...contents(order)],
  };
}

export function cancelled({ order, link }: OrderFacts): MailContent {
  const wasPaid = order.total > 0 && order.history.some(({ status }) => status === 'paid');
  const details = [
    noteOn(order, 'cancelled'),
    wasPaid ? 'What you paid will be refunded.' : 'Please do not pay it.',
  ].filter(Boolean);
  return { subject: `Order ${order.number} was cancelled`, blocks: ['Your order was cancelled.', ...details, link] };
}

export function expired({ order, link }: OrderFacts): MailContent | undefined {
  if (order.status !== 'expired') return undefined;
  const late = 'If your money is on its way, we will either ship the order or send the money back, and tell you which.';
  return {
    subject: `Order ${order.number} has expired`,
    blocks: ['Your order was not paid in time, so we no longer hold it.', late, link],
  };
}

export function refunded({ order, link }: OrderFacts, refund: RefundDto): MailContent {
  const amount = formatMoney(refund.amount, refund.currency);
  const late = `Your payment of ${amount} came too late, came twice or did not match the order, so we are sending it back.`;
  const news = refund.reason === 'payment_not_accepted' ? late : `We are sending ${amount} back to you.`;
  const blocks = [news, ...(refund.note ? [refund.note] : []), 'It can take some days to reach you.', link];
  return { subject: `Refund for order ${order.number}`, blocks };
}

/** To the admins. */
export function refundFailed({ number, id }: OrderDto, refund: RefundDto, publicUrl: string): MailContent {
  return {
    subject: `A refund for order ${number} has failed`,
    blocks: [
      `${formatMoney(refund.amount, refund.currency)} did not reach the customer: ${refund.failure ?? 'no reason was given'}`,
      'If the charge is disputed or already refunded, send nothing. Otherwise refund again, or pay another way.',
      { label: 'Open the order', url: `${publicUrl}/admin/orders/${id}` },
    ],
  };
}

function noteOn({ history }: OrderDto, status: OrderStatus): string {
  return history.find((step) => step.status === status)?.note ?? '';
}

function contents(order: OrderDto): Block[] {
  const rows = [
    ...order.items.map((line): [string, number] => [`${line.quantity} x ${titleOf(line)}`, line.total]),
    ...totalsOf(order),
  ];
  return [
    rows.map(([label, amount]): [string, string] => [label, formatMoney(amount, order.currency)]),
    ['Ships to:', ...addressLines(order.shippingAddress)].join('\n'),
  ];
}
