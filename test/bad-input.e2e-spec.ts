import { randomUUID } from 'node:crypto';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { brief, exampleOf, ok } from './support/client.js';
import { cart, createVariant, times } from './support/factories.js';
import { useStore } from './support/store.js';

// No job runs, so nothing is sent to the webhook addresses that the examples name.
const store = useStore({ RUN_JOBS: 'false' });
const product = (fields, variant = {}) => ({ name: 'Thing', variants: [{ price: 1, ...variant }], ...fields });
const nested = (depth) => Buffer.from(`{"name":${'['.repeat(depth)}${']'.repeat(depth)}}`);

describe('a body', () => {
  afterAll(async () => expect(await store.sql('SELECT FROM products')).toEqual([]));

  it.each([
    ['variants.0.price:invalid_type', product({}, { price: '100' })],
    ['variants.0.price:invalid_type', product({}, { price: 9.99 })],
    ['variants.0.price:out_of_range', product({}, { price: 1e21 })],
    ['variants.0.price:out_of_range', product({}, { price: -1 })],
    ['variants.0.price:required', product({ variants: [{}] })],
    ['variants.0.stock:out_of_range', product({}, { stock: 2 ** 31 })],
    ['variants.0.options:invalid_format', product({}, { options: { Size: 1 } })],
    ['variants.0.colour:unknown_field', product({}, { colour: 'red' })],
    ['variants:too_few', product({ variants: [] })],
    ['variants:invalid_type', product({ variants: [[{ price: 1 }]] })],
    ['variants:too_many', product({ variants: times(1001, () => ({ price: 1 })) })],
    ['name:required', product({ name: null })],
    ['name:invalid_type', product({ name: 7 })],
    ['name:blank', product({ name: ' \u200b ' })],
    ['name:too_long', product({ name: 'n'.repeat(501) })],
    ['name:invalid_text', product({ name: 'a\0b' })],
    ['description:invalid_text', product({ description: '\ud83d' })],
    ['description:required', product({ description: null })],
    ['slug:invalid_format', product({ slug: 'Not/a slug' })],
    ['status:invalid_choice', product({ status: 'sold' })],
    ['categoryId:invalid_format', product({ categoryId: '1' })],
    ['body:invalid_type', [product({})]],
    ['body:invalid_type', null],
    ['__proto__:unknown_field', Buffer.from('{"__proto__":{"status":"active"}}')],
    ['name.0.0.0.0.0.0.0:too_deep', nested(100_000)],
  ])('is refused with %s', async (fault, body) => {
    expect(brief(await store.admin.post('/products', body))).toBe(`422 validation_failed ${fault}`);
  });

  it.each([
    ['400 malformed_request', Buffer.from('{"name":'), {}],
    ['400 malformed_request', Buffer.from([0x22, 0xff, 0x22]), {}],
    ['400 malformed_request', Buffer.from('{}'), { 'content-encoding': 'gzip' }],
    ['413 payload_too_large', Buffer.alloc(1024 * 1024 + 1, ' '), {}],
    ['413 payload_too_large', gzipSync(Buffer.alloc(2_000_000, ' ')), { 'content-encoding': 'gzip' }],
    ['415 unsupported_media_type', Buffer.from('name=x'), { 'content-type': 'application/x-www-form-urlencoded' }],
    ['415 unsupported_media_type', Buffer.from('{}'), { 'content-type': 'application/json; charset=latin1' }],
    ['415 unsupported_media_type', Buffer.from('{}'), { 'content-encoding': 'other' }],
  ])('that cannot be read is refused with %s', async (refusal, body, headers) => {
    expect(brief(await store.admin.post('/products', body, headers))).toBe(refusal);
  });
});

it.each([
  ['limit=0', 'limit:out_of_range'],
  ['limit=101', 'limit:out_of_range'],
  ['limit=1.5', 'limit:invalid_type'],
  ['page=99999999999999999999', 'page:out_of_range'],
  ['cursor=broken', 'cursor:invalid_format'],
  ['q=%E0%A4%A', 'q:invalid_text'],
  ['q=%00', 'q:invalid_text'],
  ['q=a&q=b', 'q:duplicate'],
  ['q=', 'q:blank'],
  ['category=', 'category:blank'],
  ['minPrice', 'minPrice:invalid_type'],
  ['inStock=maybe', 'inStock:invalid_type'],
  ['sort=id', 'sort:invalid_choice'],
  ['categry=x', 'categry:unknown_field'],
])('the query ?%s is refused with %s', async (query, fault) => {
  expect(brief(await store.guest.get(`/products?${query}`))).toBe(`422 validation_failed ${fault}`);
});

it.each(['/products/%E0%A4%A', '/products/%00', '/variants/1', '/orders/null', `/users/${randomUUID()}`, '/nothing'])(
  'there is nothing at %s',
  async (path) => expect(brief(await store.admin.get(path))).toBe('404 not_found'),
);

it('says which methods a path takes', async () => {
  const answer = await store.guest.send('PUT', '/products');
  expect([brief(answer), answer.headers.get('allow')]).toEqual(['405 method_not_allowed', 'GET, HEAD, POST']);
});

it.each([
  ['NOT HTTP\r\n\r\n', 'malformed_request'],
  [`GET /${'a'.repeat(20_000)} HTTP/1.1\r\n\r\n`, 'headers_too_large'],
])('answers what Node cannot parse as a problem: %#', async (request, code) => {
  const socket = connect(Number(new URL(store.url).port), '127.0.0.1');
  socket.write(request);
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  expect([head, JSON.parse(body).code]).toEqual([expect.stringContaining('application/problem+json'), code]);
});

describe('every documented field', () => {
  const ODD = [null, '', 'text', 'é'.repeat(3000), -1, 0.5, 1e300, true, [], [null], [[]], {}, { a: {} }];
  const pathsIn = (value, at = []) =>
    Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([key, inner]) => [
      [...at, key],
      ...pathsIn(inner, [...at, key]),
    ]);
  const replaced = (value, [key, ...rest], odd) =>
    key === undefined ? odd : Object.assign(structuredClone(value), { [key]: replaced(value[key], rest, odd) });

  it('takes or refuses odd values, and never fails', async () => {
    const variant = await createVariant(store, { stock: 1_000_000 });
    const ids = {
      products: variant.productId,
      variants: variant.id,
      users: (await store.register()).user.id,
      categories: (await ok(store.admin.post('/categories', { name: 'Odd' }))).id,
      orders: (await ok(store.admin.post('/orders', cart([variant, 1])))).id,
    };
    const failures = [];
    let tried = 0;

    for (const { method, path, requestBody, parameters = [] } of store.contract.operations) {
      const target = path.replace(/(\w+)\/\{\w+\}/g, (_, kind) => `${kind}/${ids[kind] ?? randomUUID()}`);
      const schema = requestBody?.content['application/json']?.schema;
      const example = schema && exampleOf(store.contract.document, schema);
      if (example?.items) example.items[0].variantId = variant.id;
      const requests = ODD.flatMap((odd) => [
        ...pathsIn(example).map((field) => [target, replaced(example, field, odd)]),
        ...parameters
          .filter((one) => one.in === 'query')
          .map(({ name }) => [`${target}?${name}=${encodeURIComponent(String(odd).slice(0, 1000))}`]),
      ]);
      for (const [url, body] of requests) {
        const answer = await store.admin.send(method, url, body);
        if (answer.status >= 500 || (answer.status === 422 && !answer.body.errors)) failures.push([method, url, body]);
        tried++;
      }
    }

    expect(failures).toEqual([]);
    expect(tried).toBeGreaterThan(1000);
  }, 120_000);
});
