import { addressLines } from '#core/common/address.js';
import { formatMoney } from '#core/common/money.js';
import { formatTime } from '#core/common/time.js';
import type { Block, MailContent } from '#core/messaging/mail/layout.js';
import type { LineItemDto } from '#modules/orders/order-lines.dto.js';
import type { OrderStatus } from '#modules/orders/order-state.js';
import { totalsOf, unitsText } from '#modules/orders/order-text.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import type { RefundDto } from '#modules/payments/refunds/refunds.dto.js';
import type { ReturnStatus } from '#modules/returns/return.entity.js';
import type { OrderReturnDto } from '#modules/returns/returns.dto.js';
import type { OrderShipmentDto } from '#modules/shipments/shipments.dto.js';

/** What every mail about an order can draw on. */
export interface OrderFacts {
  order: OrderDto;
  link: { label: string; url: string };
  instructions: string | undefined;
  timeZone: string;
}

export function confirmation(facts: OrderFacts): MailContent {
  const { order, link } = facts;
  return {
    subject: `Your order ${order.number}`,
    blocks: ['Thank you. We have your order.', ...howToPay(facts), link, ...contents(order)],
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

export function corrected(facts: OrderFacts): MailContent {
  const { order, link } = facts;
  return {
    subject: `Your order ${order.number} was changed`,
    blocks: ['We have changed your order. This is how it stands now.', ...howToPay(facts), link, ...contents(order)],
  };
}

export function shipped({ order, link }: OrderFacts, shipment: OrderShipmentDto, isLastParcel: boolean): MailContent {
  const isPart = !isLastParcel || order.items.some((line) => line.openQuantity > 0);
  return {
    subject: isPart ? `Part of your order ${order.number} has shipped` : `Your order ${order.number} has shipped`,
    blocks: [
      isPart ? 'A parcel of your order is on its way.' : 'Your order is on its way.',
      ...tracking(shipment),
      ...(shipment.note ? [shipment.note] : []),
      unitList('In this parcel:', shipment.items),
      ...(isPart ? ['The rest comes separately.'] : []),
      link,
      shipsTo(order),
    ],
  };
}

export function trackingCorrected({ order, link }: OrderFacts, shipment: OrderShipmentDto): MailContent {
  return {
    subject: `New tracking for order ${order.number}`,
    blocks: [
      'We have corrected the tracking of your parcel.',
      ...tracking(shipment),
      unitList('In this parcel:', shipment.items),
      link,
    ],
  };
}

const RETURN_NEWS: Record<ReturnStatus, string> = {
  requested: 'We have your request for a return. Please wait for our answer before you send anything.',
  approved: 'You can send these items back to us.',
  rejected: 'We cannot take these items back.',
  received: 'Your return has arrived.',
};

/** `status` is the step that the mail is about. The return may have gone further since. */
export function returnStep(
  { order, link }: OrderFacts,
  orderReturn: OrderReturnDto,
  status: ReturnStatus,
): MailContent {
  const { note, refundId, items } = orderReturn;
  const refund = status === 'received' && refundId ? ' We will tell you when your refund is on its way.' : '';
  return {
    subject: `Return ${status} for order ${order.number}`,
    blocks: [
      RETURN_NEWS[status] + refund,
      ...(note && orderReturn.status === status ? [note] : []),
      unitList('Items:', items),
      link,
    ],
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

export function unitList(heading: string, items: LineItemDto[]): string {
  return [heading, ...items.map(unitsText)].join('\n');
}

function howToPay({ order, instructions, timeZone }: OrderFacts): string[] {
  if (!order.expiresAt) return [];
  return [
    instructions ?? (order.total > 0 ? 'You can pay on its page.' : 'Confirm it on its page.'),
    `We hold it for you until ${formatTime(order.expiresAt, timeZone)} (${timeZone}).`,
  ];
}

function tracking({ carrier, trackingNumber, trackingUrl }: OrderShipmentDto): Block[] {
  const lines = [carrier && `Carrier: ${carrier}`, trackingNumber && `Tracking number: ${trackingNumber}`].filter(
    Boolean,
  );
  return [
    ...(lines.length > 0 ? [lines.join('\n')] : []),
    ...(trackingUrl ? [{ label: 'Track your parcel', url: trackingUrl }] : []),
  ];
}

function shipsTo({ shippingAddress }: OrderDto): string {
  return ['Ships to:', ...addressLines(shippingAddress)].join('\n');
}

function noteOn({ history }: OrderDto, status: OrderStatus): string {
  return history.find((step) => step.status === status)?.note ?? '';
}

function contents(order: OrderDto): Block[] {
  const rows = [
    ...order.items.map((line): [string, number] => [
      unitsText(line) + (line.backorderedQuantity > 0 ? ` (${line.backorderedQuantity} on backorder)` : ''),
      line.total,
    ]),
    ...totalsOf(order, order.items),
  ];
  return [
    rows.map(([label, amount]): [string, string] => [label, formatMoney(amount, order.currency)]),
    shipsTo(order),
    ...(order.billingAddress ? [['Billed to:', ...addressLines(order.billingAddress)].join('\n')] : []),
  ];
}
