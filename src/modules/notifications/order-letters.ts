import type { Block, Letter } from '../../core/mail/layout.js';
import { formatMoney } from '../../core/text/money.js';
import type { OrderDto } from '../orders/orders.dto.js';

export function orderConfirmation(order: OrderDto): Letter {
  return { subject: `Your order ${order.number}`, blocks: ['Thank you. We have your order.', ...contents(order)] };
}

export function orderShipped(order: OrderDto): Letter {
  const note = order.history.find((step) => step.status === 'shipped')?.note;
  return {
    subject: `Your order ${order.number} has shipped`,
    blocks: ['Your order is on its way.', ...(note ? [note] : []), ...contents(order)],
  };
}

function contents({ items, total, currency, shippingAddress }: OrderDto): Block[] {
  const lines = items.map((line): [string, string] => [
    `${line.quantity} x ${[line.name, ...Object.values(line.options)].join(', ')}`,
    formatMoney(line.total, currency),
  ]);
  const { name, line1, line2, city, region, postalCode, country } = shippingAddress;
  const address = ['Ships to:', name, line1, line2, [city, region, postalCode].filter(Boolean).join(' '), country];
  return [[...lines, ['Total', formatMoney(total, currency)]], address.filter(Boolean).join('\n')];
}
