import { readFileSync } from 'node:fs';
import { breakingChanges } from '../scripts/breaking-changes.js';

const read = () => JSON.parse(readFileSync(new URL('../openapi.json', import.meta.url), 'utf8'));

function after(change) {
  const now = read();
  const orders = now.paths['/api/v1/orders'];
  change({ ...now.components.schemas, ...orders, orders, now });
  return breakingChanges(read(), now);
}

it.each([
  ['GET /api/v1/orders: is gone', ({ orders }) => delete orders.get],
  ['POST /api/v1/orders: changed its operationId', ({ post }) => (post.operationId = 'buy')],
  ['POST /api/v1/orders: needs a higher role', ({ post }) => (post['x-access'] = 'user')],
  ['GET /api/v1/orders query limit: is gone', ({ get }) => get.parameters.shift()],
  ['query shop: is now required', ({ get }) => get.parameters.push({ in: 'query', name: 'shop', required: true })],
  ['query limit: changed its default', ({ get }) => (get.parameters[0].schema.default = 10)],
  ['POST /api/v1/orders 201: lost the header Location', ({ post }) => delete post.responses[201].headers.Location],
  [
    '409: lost the code price_changed',
    ({ post }) => (post.responses[409].$ref = '#/components/responses/not_for_sale'),
  ],
  ['body: now needs email', ({ NewOrder }) => NewOrder.required.push('email')],
  ['body: lost the field discountCode', ({ NewOrder }) => delete NewOrder.properties.discountCode],
  ['body.items[].quantity: lowered its maximum', ({ CartItem }) => (CartItem.properties.quantity.maximum = 9)],
  ['body.items: raised its minItems', ({ NewOrder }) => (NewOrder.properties.items.minItems = 2)],
  ['body.price: can no longer be null', ({ NewVariant }) => (NewVariant.properties.price.type = 'integer')],
  ['items[].taxRate: lost the field percent', ({ AppliedRate }) => delete AppliedRate.properties.percent],
  ['200.total: can now be null', ({ Order }) => (Order.properties.total.type = ['integer', 'null'])],
  ['200: may now leave out subtotal', ({ Order }) => Order.required.shift()],
  ['200.status: lost the value pending', ({ OrderStatus }) => OrderStatus.enum.shift()],
  ['200.status: gained the value on_hold', ({ OrderStatus }) => OrderStatus.enum.push('on_hold')],
  ['an error: lost the field code', ({ Problem }) => delete Problem.properties.code],
  ['POST order.placed: is gone', ({ now }) => delete now.webhooks['order.placed']],
  ['components: lost the schema Quote', ({ now }) => delete now.components.schemas.Quote],
])('finds "%s"', (finding, change) => {
  expect(after(change)).toContainEqual(expect.stringContaining(finding));
});

it('lets an enum in an answer gain a value only if it is marked as open', () => {
  expect(after(({ AuditAction }) => AuditAction.enum.push('gift.wrapped'))).toEqual([]);
  expect(after(({ OrderStatus }) => Object.assign(OrderStatus, { 'x-open-enum': true }).enum.push('on_hold'))).toEqual(
    [],
  );
  expect(
    after(({ AuditAction }) => Object.assign(AuditAction, { 'x-open-enum': false }).enum.push('gift.wrapped')),
  ).toContainEqual(expect.stringContaining('action: gained the value gift.wrapped'));
});

it('lets the API grow', () => {
  const grown = after(({ now, get, post, Order, NewOrder, CartItem }) => {
    now.paths['/api/v1/gifts'] = { get };
    get.parameters.push({ in: 'query', name: 'shop', required: false });
    post.responses[409].$ref += '-or-closed';
    Order.properties.gift = NewOrder.properties.gift = { type: 'boolean' };
    Order.required.push('gift');
    NewOrder.required.pop();
    CartItem.properties.quantity.maximum *= 2;
  });

  expect(grown).toEqual([]);
});
