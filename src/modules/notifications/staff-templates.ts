// Mails to the admins, about orders that need them.

import { formatMoney } from '#core/common/money.js';
import { formatTime } from '#core/common/time.js';
import type { MailContent, Row } from '#core/messaging/mail/layout.js';
import type { OrderRecord } from '#modules/orders/order-record.js';
import type { DisputeStatus } from '#modules/orders/order-state.js';
import { totalsOf, unitsText } from '#modules/orders/order-text.js';
import type { ShortOrdersDto } from '#modules/orders/short-orders/short-orders.dto.js';
import type { DisputeDto } from '#modules/payments/disputes/disputes.dto.js';
import type { RefundDto } from '#modules/payments/refunds/refunds.dto.js';
import type { OrderReturnDto } from '#modules/returns/returns.dto.js';
import type { WithdrawalOutcome } from '#modules/withdrawals/withdrawal.entity.js';
import type { WithdrawalDto } from '#modules/withdrawals/withdrawals.dto.js';
import { unitList } from './order-templates.js';

export interface StaffFacts {
  orderNumber: string;
  link: { label: string; url: string };
}

export function refundFailed({ orderNumber, link }: StaffFacts, refund: RefundDto): MailContent {
  return {
    subject: `A refund for order ${orderNumber} has failed`,
    blocks: [
      `${formatMoney(refund.amount, refund.currency)} did not reach the customer: ${refund.failure ?? 'no reason was given'}`,
      'If the charge is disputed or already refunded, send nothing. Otherwise refund again, or pay another way.',
      link,
    ],
  };
}

export function refundNeedsAction({ orderNumber, link }: StaffFacts, refund: RefundDto, provider: string): MailContent {
  return {
    subject: `A refund for order ${orderNumber} waits for the customer`,
    blocks: [
      `${formatMoney(refund.amount, refund.currency)} has not reached the customer: ${provider} needs something from them, such as their bank details.`,
      'Do not refund it again. The store follows it, and tells you if it fails.',
      link,
    ],
  };
}

export function refundedAtProvider(
  { orderNumber, link }: StaffFacts,
  refund: RefundDto,
  provider: string,
): MailContent {
  const units = refund.restock
    ? 'That was all that was left, so nothing more will ship, and the units that had not shipped are on sale again.'
    : 'It is booked as money alone. Units that are open will still ship, unless you refund them in the store.';
  return {
    subject: `A refund for order ${orderNumber} was made at ${provider}`,
    blocks: [
      `${formatMoney(refund.amount, refund.currency)} was refunded at ${provider}, outside the store.`,
      units,
      link,
    ],
  };
}

export function dispute(
  { orderNumber, link }: StaffFacts,
  { status, amount, currency, reason, dueBy }: DisputeDto,
  provider: string,
  timeZone: string,
): MailContent {
  const money = formatMoney(amount, currency);
  const deadline = dueBy ? ` by ${formatTime(dueBy, timeZone)} (${timeZone})` : '';
  const news: Record<DisputeStatus, string> = {
    open: `The customer has asked their bank for ${money} back. The reason given is "${reason.replaceAll('_', ' ')}". Answer it at ${provider}${deadline}, and think twice before you ship or refund.`,
    lost: `The bank has given ${money} back to the customer. Do not refund it again.`,
    won: `The dispute over ${money} has closed, and the money stays with the shop.`,
  };
  const subject =
    status === 'open' ? `Order ${orderNumber} is disputed` : `The dispute of order ${orderNumber} was ${status}`;
  return { subject, blocks: [news[status], link] };
}

export function returnRequested({ orderNumber, link }: StaffFacts, { items, reason }: OrderReturnDto): MailContent {
  return {
    subject: `A return for order ${orderNumber} needs your answer`,
    blocks: [unitList('The customer wants to send back:', items), `Their reason:\n${reason}`, link],
  };
}

const WITHDRAWAL_NEWS: Record<WithdrawalOutcome, string> = {
  cancelled: 'What had not shipped is called off.',
  return_opened: 'A return is open for what has shipped. Anything that had not shipped is called off.',
  nothing_left: 'Nothing was left to cancel or to return.',
  needs_review:
    'The store could not settle all of it, perhaps because it came late or the payment is disputed. Look at the order to see what was done, and answer the buyer.',
  no_order:
    'The number and the address match no order, so nothing was done and no acknowledgement was sent. It may be a typing mistake.',
};

const REFUND_BY_HAND =
  'Money that was paid for units that are called off is refunded. If it came by transfer, you must send it back yourself: the order shows how much.';

export function withdrawn(
  { name, email, orderNumber, createdAt, outcome }: WithdrawalDto,
  link: StaffFacts['link'],
  timeZone: string,
): MailContent {
  return {
    replyTo: email,
    subject: outcome === 'no_order' ? 'A withdrawal matches no order' : 'A buyer has withdrawn from an order',
    blocks: [
      [`Order ${orderNumber}`, name, email, `Received ${formatTime(createdAt, timeZone)} (${timeZone})`].join('\n'),
      WITHDRAWAL_NEWS[outcome ?? 'needs_review'],
      ...(outcome === 'no_order' || outcome === 'nothing_left' ? [] : [REFUND_BY_HAND]),
      link,
    ],
  };
}

export function stockShort(title: string, { shortfall, items }: ShortOrdersDto, link: StaffFacts['link']): MailContent {
  return {
    subject: 'A stock count left orders short',
    blocks: [
      `Orders hold ${shortfall} more of ${title} than are on hand. If older orders are served first, these are short:`,
      items.map(({ number, shortQuantity }): [string, string] => [`Order ${number}`, `${shortQuantity} short`]),
      'Get more units, or refund them.',
      link,
    ],
  };
}

export function newOrderMail({ orderNumber, link }: StaffFacts, order: OrderRecord): MailContent {
  const money = (amount: number): string => formatMoney(amount, order.currency);
  return {
    template: 'staff-new-order',
    replyTo: order.email,
    subject: `New order ${orderNumber}, for ${money(order.total)}`,
    blocks: [
      [
        ...order.lines.map((line): Row => [unitsText(line), money(line.total)]),
        ...totalsOf(order, order.lines).map(([label, amount, isTotal]): Row => [
          label,
          money(amount),
          isTotal ? 'total' : 'sum',
        ]),
      ],
      order.paidTotal === null ? 'It is not paid yet.' : 'It is paid.',
      link,
    ],
  };
}
