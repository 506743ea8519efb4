import type { PostalAddress } from '#core/common/address.js';
import type { Block, MailContent, Row } from '#core/messaging/mail/layout.js';
import { InvoiceDto } from '#modules/invoices/invoices.dto.js';
import { LineItemDto } from '#modules/orders/order-lines.dto.js';
import type { OrderStatus } from '#modules/orders/order-state.js';
import { totalsOf, unitsText } from '#modules/orders/order-text.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { RefundDto } from '#modules/payments/refunds/refunds.dto.js';
import type { ReturnStatus } from '#modules/returns/return.entity.js';
import { OrderReturnDto } from '#modules/returns/returns.dto.js';
import { OrderShipmentDto } from '#modules/shipments/shipments.dto.js';
import type { WithdrawalDto } from '#modules/withdrawals/withdrawals.dto.js';
import type { MailTranslator } from './mail-translator.js';

/** What every mail about an order can draw on. */
export interface OrderFacts {
  t: MailTranslator;
  order: OrderDto;
  link: { label: string; url: string };
  instructions: string | undefined;
}

export function confirmation(facts: OrderFacts): MailContent {
  const { t, order, link } = facts;
  return {
    subject: t.text('placedSubject', order),
    blocks: [t.text('placed'), ...howToPay(facts), link, ...contents(facts)],
  };
}

export function paid(facts: OrderFacts): MailContent {
  const { t, order, link } = facts;
  const late = order.history.some(({ status }) => status === 'expired');
  return {
    subject: t.text('paidSubject', order),
    blocks: [`${t.text(late ? 'paidLate' : 'paid')} ${t.text('willTellShipping')}`, link, ...contents(facts)],
  };
}

export function corrected(facts: OrderFacts): MailContent {
  const { t, order, link } = facts;
  return {
    subject: t.text('correctedSubject', order),
    blocks: [t.text('corrected'), ...howToPay(facts), link, ...contents(facts)],
  };
}

export function shipped(
  { t, order, link }: OrderFacts,
  shipment: OrderShipmentDto,
  isLastParcel: boolean,
): MailContent {
  const isPart = !isLastParcel || order.items.some((line) => line.openQuantity > 0);
  return {
    subject: t.text(isPart ? 'partShippedSubject' : 'shippedSubject', order),
    blocks: [
      t.text(isPart ? 'partShipped' : 'shipped'),
      ...tracking(t, shipment),
      ...(shipment.note ? [shipment.note] : []),
      unitList(t.text('inParcel'), shipment.items),
      ...(isPart ? [t.text('restFollows')] : []),
      link,
      addressBlock(t, 'shipsTo', order.shippingAddress),
    ],
  };
}

export function trackingCorrected({ t, order, link }: OrderFacts, shipment: OrderShipmentDto): MailContent {
  return {
    subject: t.text('trackingSubject', order),
    blocks: [t.text('trackingCorrected'), ...tracking(t, shipment), unitList(t.text('inParcel'), shipment.items), link],
  };
}

const RETURN_NEWS = {
  requested: 'returnRequested',
  approved: 'returnApproved',
  rejected: 'returnRejected',
  received: 'returnReceived',
} as const satisfies Record<ReturnStatus, string>;

/** `status` is the step that the mail is about. The return may have gone further since. */
export function returnStep(
  { t, order, link }: OrderFacts,
  orderReturn: OrderReturnDto,
  status: ReturnStatus,
  storeAddress: PostalAddress | null,
): MailContent {
  const { note, refundId, items } = orderReturn;
  const refund = status === 'received' && refundId ? ` ${t.text('willTellRefund')}` : '';
  return {
    subject: t.text(`${RETURN_NEWS[status]}Subject`, order),
    blocks: [
      t.text(RETURN_NEWS[status]) + refund,
      ...(note && orderReturn.status === status ? [note] : []),
      unitList(t.text('items'), items),
      // A note from staff may name another address.
      ...(status === 'approved' && !note && storeAddress ? [addressBlock(t, 'returnAddress', storeAddress)] : []),
      link,
    ],
  };
}

export function cancelled({ t, order, link }: OrderFacts): MailContent {
  const wasPaid = order.total > 0 && order.history.some(({ status }) => status === 'paid');
  const details = [noteOn(order, 'cancelled'), t.text(wasPaid ? 'willRefund' : 'doNotPay')].filter(Boolean);
  return {
    subject: t.text('cancelledSubject', order),
    blocks: [t.text('cancelled'), ...details, orderedItems(t, order), link],
  };
}

export function expired({ t, order, link }: OrderFacts): MailContent | undefined {
  if (order.status !== 'expired') return undefined;
  return {
    subject: t.text('expiredSubject', order),
    blocks: [t.text('expired'), t.text('ifMoneyOnItsWay'), orderedItems(t, order), link],
  };
}

export function refunded({ t, order, link }: OrderFacts, refund: RefundDto): MailContent {
  const amount = t.money(refund.amount, refund.currency);
  const news = t.text(refund.reason === 'payment_not_accepted' ? 'paymentSentBack' : 'refunded', { amount });
  const items = order.items.flatMap((line) => {
    const quantity = refund.items.find(({ lineId }) => lineId === line.id)?.quantity;
    return quantity ? { ...line, quantity } : [];
  });
  const list = items.length > 0 ? [unitList(t.text('items'), items)] : [];
  const blocks = [news, ...(refund.note ? [refund.note] : []), ...list, t.text('refundTakesDays'), link];
  return { subject: t.text('refundSubject', order), blocks };
}

export function invoiced({ t, order, link }: OrderFacts, { kind, number, total, currency }: InvoiceDto): MailContent {
  const name = kind === 'invoice' ? 'invoice' : 'creditNote';
  // A credit note may be for only some of them.
  const items = kind === 'invoice' ? [orderedItems(t, order)] : [];
  return {
    subject: t.text(`${name}Subject`, { document: number, number: order.number }),
    blocks: [t.text(`${name}Attached`, { document: number, amount: t.money(total, currency) }), ...items, link],
  };
}

export function linkToOrder({ t, order, link }: OrderFacts): MailContent {
  return { subject: t.text('linkSubject', order), blocks: [t.text('linkRequested'), link, orderedItems(t, order)] };
}

const WITHDRAWAL_NEWS = { cancelled: 'withdrawalCancelled', return_opened: 'withdrawalReturn' } as const;

/** The acknowledgement that EU law asks for: the statement's content, and its date and time. */
export function withdrawn(
  { t, order, link }: OrderFacts,
  { name, email, createdAt, outcome }: WithdrawalDto,
): MailContent {
  const news = outcome === 'cancelled' || outcome === 'return_opened' ? WITHDRAWAL_NEWS[outcome] : 'withdrawalReview';
  return {
    subject: t.text('withdrawalSubject', order),
    blocks: [
      t.text('withdrawalReceived', { time: t.timeWithZone(createdAt) }),
      [t.text('yourStatement'), t.text('withdrawalStatement', order), name, email].join('\n'),
      orderedItems(t, order),
      t.text(news),
      link,
    ],
  };
}

function orderedItems(t: MailTranslator, order: OrderDto): string {
  return unitList(t.text('items'), order.items);
}

export function unitList(heading: string, items: Pick<LineItemDto, 'name' | 'options' | 'quantity'>[]): string {
  return [heading, ...items.map(unitsText)].join('\n');
}

function howToPay({ t, order, instructions }: OrderFacts): string[] {
  if (!order.expiresAt) return [];
  return [
    instructions ?? t.text(order.total > 0 ? 'payOnPage' : 'confirmOnPage'),
    t.text('heldUntil', { time: t.time(order.expiresAt), timeZone: t.timeZone }),
  ];
}

function tracking(t: MailTranslator, { carrier, trackingNumber, trackingUrl }: OrderShipmentDto): Block[] {
  const lines = [
    carrier && t.text('carrier', { carrier }),
    trackingNumber && t.text('trackingNumber', { trackingNumber }),
  ].filter(Boolean);
  return [
    ...(lines.length > 0 ? [lines.join('\n')] : []),
    ...(trackingUrl ? [{ label: t.text('trackParcel'), url: trackingUrl }] : []),
  ];
}

function addressBlock(
  t: MailTranslator,
  heading: 'shipsTo' | 'billedTo' | 'returnAddress',
  address: PostalAddress,
): string {
  return [t.text(heading), ...t.address(address)].join('\n');
}

function noteOn({ history }: OrderDto, status: OrderStatus): string {
  return history.find((step) => step.status === status)?.note ?? '';
}

function contents({ t, order }: OrderFacts): Block[] {
  const money = (amount: number): string => t.money(amount, order.currency);
  const lines = order.items.map((line): Row => {
    const quantity = line.backorderedQuantity;
    return [unitsText(line) + (quantity > 0 ? ` (${t.text('onBackorder', { quantity })})` : ''), money(line.total)];
  });
  const sums = totalsOf(order, order.items, t).map(([label, amount, isTotal]): Row => [
    label,
    money(amount),
    isTotal ? 'total' : 'sum',
  ]);
  return [
    [...lines, ...sums],
    addressBlock(t, 'shipsTo', order.shippingAddress),
    ...(order.billingAddress ? [addressBlock(t, 'billedTo', order.billingAddress)] : []),
  ];
}
