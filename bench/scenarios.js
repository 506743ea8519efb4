import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { ADDRESS, CUSTOMERS, productAt, WORDS } from './seed.js';

export const CONNECTIONS = CUSTOMERS / 2;
const below = (limit) => Math.floor(Math.random() * limit);

function assertProduct({ slug, name, variants: [{ sku, price }] }) {
  assert.deepEqual({ name, slug, sku, price }, productAt(Number(slug.slice('item-'.length))));
}

/** The operations by name. Each is one request, and throws unless its answer is right. */
export async function scenariosOf({ guest, signIn, sql }) {
  const variants = await sql('SELECT id, price::int FROM variants');
  const firstSlugs = await sql('SELECT slug FROM products ORDER BY created_at, id LIMIT 200');
  const customers = await Promise.all(
    Array.from({ length: CUSTOMERS }, (_, at) => signIn(`customer-${at}@example.com`)),
  );
  // The readers buy no more, so that their histories stay as they are.
  const [buyers, readers] = [customers.slice(0, CONNECTIONS), customers.slice(CONNECTIONS)];

  async function buy(customer, goods) {
    const body = { items: goods.map(({ id }) => ({ variantId: id, quantity: 1 })), shippingAddress: ADDRESS };
    const { id, total, items } = await customer.post('/orders', body, { 'idempotency-key': randomUUID() });
    assert.deepEqual([total, items.length], [goods.reduce((sum, { price }) => sum + price, 0), goods.length]);
    return id;
  }

  function anyThree() {
    const goods = new Set();
    while (goods.size < 3) goods.add(variants[below(variants.length)]);
    return [...goods];
  }

  const histories = readers.map(() => []);
  for (let round = 0; round < 10; round++)
    for (const [at, reader] of readers.entries()) histories[at].unshift([await buy(reader, anyThree()), 3]);

  return {
    async product() {
      const { slug } = productAt(below(variants.length));
      const product = await guest.get(`/products/${slug}`);
      assert.equal(product.slug, slug);
      assertProduct(product);
    },
    async list() {
      const page = below(10);
      const { items, total } = await guest.get(`/products?sort=createdAt&page=${page + 1}`);
      assert.equal(total, Math.min(variants.length, 10_000));
      assert.deepEqual(
        items.map(({ slug }) => ({ slug })),
        firstSlugs.slice(page * 20, page * 20 + 20),
      );
    },
    async search() {
      const word = WORDS[below(WORDS.length)];
      const { items } = await guest.get(`/products?q=${word}`);
      assert.equal(items.filter(({ name }) => name.includes(word)).length, 20);
      items.forEach(assertProduct);
    },
    ...((await guest.get('/store').catch(() => ({}))).storefront && {
      async productPage() {
        const { slug, name } = productAt(below(variants.length));
        assert.ok((await guest.send('GET', `/products/${slug}`)).includes(`<h1>${name}</h1>`));
      },
      async categoryPage() {
        const page = await guest.send('GET', `/categories/type-${below(20)}`);
        assert.equal(page.split('<h3>').length - 1, 24);
      },
    }),
    async history(connection) {
      const { items } = await readers[connection].get('/orders?limit=10');
      assert.deepEqual(
        items.map((order) => [order.id, order.items.length]),
        histories[connection],
      );
    },
    order: (connection) => buy(buyers[connection], anyThree()),
    hot: (connection) => buy(buyers[connection], [variants[0]]),
  };
}
