import sharp from 'sharp';
import { brief, ok } from './support/client.js';
import { cart, createProduct } from './support/factories.js';
import { useReceiver } from './support/receiver.js';
import { useStore } from './support/store.js';
import { eventually } from './support/waiting.js';

const receiver = useReceiver();
const store = useStore({ WEBHOOKS_ALLOW_PRIVATE: 'true' });
beforeAll(() => {
  const events = Object.keys(store.contract.document.webhooks).filter((type) =>
    /^(product|category|post|stock)\./.test(type),
  );
  return ok(store.admin.post('/webhook-endpoints', { url: receiver.url, events }));
});

async function takeReceived() {
  await store.settled();
  await eventually(
    async () => (await store.sql(`SELECT FROM webhook_deliveries WHERE status = 'pending'`)).length === 0,
  );
  return receiver.received.splice(0).map(({ body }) => JSON.parse(body));
}

/** The answer of a request, and the data of each webhook that it caused, by type. */
async function send(method, path, body = undefined) {
  await takeReceived();
  const answer = await ok(store.admin.send(method, path, body));
  const hooks = {};
  for (const payload of await takeReceived()) {
    const schema = `webhooks/${payload.type}/post/requestBody/content/application~1json/schema`;
    expect([store.contract.mismatch(schema, payload), hooks[payload.type]]).toEqual([undefined, undefined]);
    hooks[payload.type] = payload.data;
  }
  return { answer, hooks };
}

it.each([
  ['product', '/products', { name: 'Tea pot', variants: [{ price: 100 }] }],
  ['category', '/categories', { name: 'Tea pot' }],
  ['post', '/posts', { title: 'Tea pot', body: 'Warm it first.' }],
])('tells of each change to a %s, with its slug and the one before', async (kind, path, body) => {
  const { answer, hooks } = await send('POST', path, body);
  const { id } = answer;
  const edit = async (changes) => (await send('PATCH', `${path}/${id}`, changes)).hooks;

  expect(hooks).toEqual({ [`${kind}.created`]: { id, slug: 'tea-pot' } });
  expect(await edit({ slug: 'tea-pot' })).toEqual({ [`${kind}.updated`]: { id, slug: 'tea-pot' } });
  expect(await edit({ slug: 'pot' })).toEqual({ [`${kind}.updated`]: { id, slug: 'pot', previousSlug: 'tea-pot' } });
  expect((await send('DELETE', `${path}/${id}`)).hooks).toEqual({ [`${kind}.deleted`]: { id, slug: 'pot' } });
});

it('tells of a post that is published, and of one that is withdrawn', async () => {
  const { answer, hooks } = await send('POST', '/posts', { title: 'News', body: 'Open.', status: 'published' });
  const data = { id: answer.id, slug: 'news' };

  expect(hooks).toEqual({ 'post.created': data, 'post.published': data });
  expect((await send('PATCH', '/posts/news', { status: 'draft' })).hooks).toEqual({ 'post.updated': data });
  expect((await send('PATCH', '/posts/news', { status: 'published' })).hooks).toEqual({
    'post.updated': data,
    'post.published': data,
  });
});

it('tells of variants and images as changes of their product', async () => {
  const { id, slug } = await createProduct(store);
  const form = new FormData();
  const png = sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } }).png();
  form.set('file', new Blob([await png.toBuffer()]));

  const variant = await send('POST', `/products/${id}/variants`, { price: 5, options: { Size: 'L' } });
  const image = await send('POST', `/products/${id}/images`, form);
  const later = [
    await send('PATCH', `/variants/${variant.answer.id}`, { price: 6 }),
    await send('DELETE', `/variants/${variant.answer.id}`),
    await send('PATCH', `/products/${id}/images/${image.answer.id}`, { alt: 'Teal' }),
    await send('DELETE', `/products/${id}/images/${image.answer.id}`),
  ];

  for (const { hooks } of [variant, image, ...later]) expect(hooks).toEqual({ 'product.updated': { id, slug } });
});

it("sends the product's slug with a variant's stock", async () => {
  const { slug, variants } = await createProduct(store);
  const data = { id: variants[0].id, slug };

  const adjusted = await send('POST', `/variants/${data.id}/stock-adjustments`, { delta: 1, reason: 'Found' });
  const sold = await send('POST', '/orders', cart([variants[0], 10]));

  expect([adjusted.hooks, sold.hooks]).toEqual([{ 'stock.adjusted': data }, { 'stock.low': data }]);
});

it('tells of no change that was refused', async () => {
  await send('POST', '/categories', { name: 'Taken' });
  await send('POST', '/categories', { name: 'Free' });

  expect(brief(await store.admin.patch('/categories/free', { slug: 'taken' }))).toBe('409 slug_taken');
  expect(await takeReceived()).toEqual([]);
});
