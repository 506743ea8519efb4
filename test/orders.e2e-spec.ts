import { randomUUID } from 'node:crypto';
import { brief, ok, tally } from './support/client.js';
import { ADDRESS, atOnce, cart, createProduct, createVariant, stockOf } from './support/factories.js';
import { useStore } from './support/store.js';

const store = useStore();
let customer;
beforeAll(async () => (customer = await store.register()));

describe('placing an order', () => {
  it('takes the stock, and keeps names, SKUs and prices as they were', async () => {
    const variants = [
      { sku: 'CUP-S', options: { Size: 'S' }, price: 250, stock: 5 },
      { price: 400, stock: null },
    ];
    const product = await createProduct(store, { name: 'Cup', variants });
    const [small, untracked] = product.variants;

    const placed = await customer.post('/orders', cart([small, 2], [untracked, 3]));
    await ok(store.admin.patch(`/variants/${small.id}`, { sku: 'CUP-SMALL', price: 999 }));
    await ok(store.admin.patch(`/products/${product.id}`, { name: 'Beaker' }));

    expect(placed.status).toBe(201);
    expect(placed.body).toMatchObject({
      number: expect.stringMatching(/^\d{4}$/),
      status: 'pending',
      currency: 'USD',
      email: customer.user.email,
      items: [
        {
          variantId: small.id,
          sku: 'CUP-S',
          name: 'Cup',
          options: { Size: 'S' },
          quantity: 2,
          unitPrice: 250,
          total: 500,
        },
        { variantId: untracked.id, sku: null, quantity: 3, unitPrice: 400, total: 1200 },
      ],
      ...{ subtotal: 1700, discountTotal: 0, shippingTotal: 0, taxTotal: 0, total: 1700 },
      shippingAddress: ADDRESS,
    });
    expect(await ok(customer.get(placed.headers.get('location')))).toEqual(placed.body);
    expect([await stockOf(store, small), await stockOf(store, untracked)]).toEqual([3, null]);
  });

  it('quotes the same lines and totals, and reserves nothing', async () => {
    const variant = await createVariant(store);
    const body = { ...cart([variant, 10]), expectedTotal: 10_000 };

    const quote = await ok(store.guest.post('/orders/quote', body));

    expect(await stockOf(store, variant)).toBe(10);
    expect({ ...(await ok(customer.post('/orders', body))), shippingMethods: [] }).toMatchObject(quote);
    expect(brief(await store.guest.post('/orders/quote', body))).toBe('409 insufficient_stock');
  });

  it('counts a variant on two lines as their sum, in any letter case', async () => {
    const variant = await createVariant(store);
    const shouted = { id: variant.id.toUpperCase() };

    expect(brief(await customer.post('/orders', cart([variant, 6], [shouted, 5])))).toBe('409 insufficient_stock');
    const order = await ok(customer.post('/orders', cart([variant, 6], [shouted, 4])));

    expect(order.items).toMatchObject([{ quantity: 10, total: 10_000 }]);
    expect(await stockOf(store, variant)).toBe(0);
  });

  it('names each short line with what is left, and takes nothing', async () => {
    const [few, plenty, none] = await Promise.all([3, 10, 0].map((stock) => createVariant(store, { stock })));

    const { body } = await customer.post('/orders', cart([few, 4], [plenty, 1], [none, 1]));

    expect(body.errors).toMatchObject([
      { field: 'items.0.quantity', code: 'insufficient_stock', id: few.id, available: 3 },
      { field: 'items.2.quantity', code: 'insufficient_stock', id: none.id, available: 0 },
    ]);
    expect(await stockOf(store, plenty)).toBe(10);
  });

  it('refuses drafts, what is archived and what has no price', async () => {
    const hidden = await Promise.all(['draft', 'archived'].map((status) => createProduct(store, { status })));
    const archived = await createVariant(store);
    await ok(store.admin.patch(`/variants/${archived.id}`, { archived: true }));

    for (const variant of [
      ...hidden.map((one) => one.variants[0]),
      archived,
      await createVariant(store, { price: null }),
    ]) {
      const { body } = await customer.post('/orders', cart([variant, 1]));
      expect(body).toMatchObject({ code: 'not_for_sale', errors: [{ field: 'items.0.variantId', id: variant.id }] });
    }
  });

  it('sells what is free, and refuses an unknown variant or a total that is too large', async () => {
    const free = await createVariant(store, { price: 0 });
    const dear = await createVariant(store, { price: 999_999_999_999 });

    expect((await ok(customer.post('/orders', { ...cart([free, 1]), expectedTotal: 0 }))).total).toBe(0);
    expect((await ok(customer.post('/orders', cart([dear, 1])))).total).toBe(999_999_999_999);
    expect(brief(await customer.post('/orders', cart([dear, 2])))).toBe('422 validation_failed items:out_of_range');
    expect(brief(await customer.post('/orders', cart([free, 1], [{ id: randomUUID() }, 1])))).toBe(
      '422 validation_failed items.1.variantId:not_found',
    );
  });

  it.each([0, 999, 1001])('answers price_changed to an expectedTotal of %i', async (expectedTotal) => {
    const variant = await createVariant(store);

    const { body } = await customer.post('/orders', { ...cart([variant, 1]), expectedTotal });

    expect(body).toMatchObject({ code: 'price_changed', detail: 'The total is now 10.00 USD.' });
    expect(await stockOf(store, variant)).toBe(10);
  });
});

describe('an Idempotency-Key', () => {
  it('gives the first answer again, whatever has happened since and however the body is ordered', async () => {
    const variant = await createVariant(store, { stock: 1 });
    const key = { 'idempotency-key': randomUUID() };
    const { items, shippingAddress } = cart([variant, 1]);
    const first = await customer.post('/orders', { items, shippingAddress }, key);
    await ok(store.admin.post(`/orders/${first.body.id}/pay`));

    const again = await customer.post('/orders', { shippingAddress, items }, key);

    expect([again.status, again.body]).toEqual([201, first.body]);
    expect(again.headers.get('location')).toBe(first.headers.get('location'));
  });

  it("refuses another body, and is the caller's own", async () => {
    const variant = await createVariant(store);
    const key = { 'idempotency-key': 'same' };
    const mine = await ok(customer.post('/orders', cart([variant, 1]), key));

    const changed = await customer.post('/orders', cart([variant, 2]), key);
    const theirs = await ok((await store.register()).post('/orders', cart([variant, 1]), key));

    expect(brief(changed)).toBe('422 idempotency_key_reused');
    expect(theirs.id).not.toBe(mine.id);
    expect(await stockOf(store, variant)).toBe(8);
  });

  it('is not used up by a refusal', async () => {
    const variant = await createVariant(store);
    const key = { 'idempotency-key': randomUUID() };

    expect(brief(await customer.post('/orders', cart([variant, 11]), key))).toBe('409 insufficient_stock');
    expect(brief(await customer.post('/orders', cart([variant, 10]), key))).toBe('201');
  });

  it.each(['', 'k'.repeat(256), 'clé'])('must be short printable text: %#', async (key) => {
    const answer = await customer.post('/orders', cart([await createVariant(store), 1]), { 'idempotency-key': key });
    expect(brief(answer)).toBe('422 validation_failed Idempotency-Key:invalid_format');
  });
});

describe("an order's life", () => {
  const place = async (variant = undefined) =>
    ok(customer.post('/orders', cart([variant ?? (await createVariant(store)), 4])));

  it('runs from pending to completed, one step at a time, and keeps its history', async () => {
    const { id } = await place();
    const step = async (action, body = undefined) => brief(await store.admin.post(`/orders/${id}/${action}`, body));

    expect([await step('ship'), await step('complete')]).toEqual(Array(2).fill('409 invalid_transition'));
    expect([await step('pay', { note: 'Cash' }), await step('ship', {})]).toEqual(['200', '200']);
    expect([await step('pay'), await step('cancel')]).toEqual(Array(2).fill('409 invalid_transition'));
    expect(await step('complete')).toBe('200');

    expect((await ok(customer.get(`/orders/${id}`))).history).toMatchObject([
      { status: 'pending', userId: customer.user.id },
      { status: 'paid', userId: store.admin.user.id, note: 'Cash' },
      { status: 'shipped', note: null },
      { status: 'completed' },
    ]);
  });

  it('can be cancelled by an admin once paid, but not by its owner', async () => {
    const variant = await createVariant(store);
    const { id } = await place(variant);
    await ok(store.admin.post(`/orders/${id}/pay`));

    expect(brief(await customer.post(`/orders/${id}/cancel`))).toBe('409 invalid_transition');
    expect(await ok(store.admin.post(`/orders/${id}/cancel`))).toMatchObject({ status: 'cancelled' });
    expect(await stockOf(store, variant)).toBe(10);
  });

  it('puts the stock back once when it is cancelled many times at once', async () => {
    const variant = await createVariant(store);
    const { id } = await place(variant);

    const answers = await atOnce(8, (index) => (index % 2 ? customer : store.admin).post(`/orders/${id}/cancel`));

    expect(tally(answers)).toEqual({ 200: 1, '409 invalid_transition': 7 });
    expect(await stockOf(store, variant)).toBe(10);
  });

  it('puts back only what it took', async () => {
    const variant = await createVariant(store, { stock: null });
    const { id } = await place(variant);
    await ok(store.admin.patch(`/variants/${variant.id}`, { trackStock: true }));

    await ok(customer.post(`/orders/${id}/cancel`));

    expect(await stockOf(store, variant)).toBe(0);
  });

  it('is hidden from other customers and from editors', async () => {
    const { id } = await place();

    for (const other of [await store.register(), await store.register('editor')]) {
      expect(brief(await other.get(`/orders/${id}`))).toBe('404 not_found');
      expect(brief(await other.post(`/orders/${id}/cancel`))).toBe('404 not_found');
      expect(await other.all(`/orders?customerId=${customer.user.id}`)).toEqual([]);
    }
  });
});

it('lists orders newest first, for their owner and for an admin', async () => {
  const buyer = await store.register();
  const variant = await createVariant(store);
  const placed = [];
  for (let count = 0; count < 5; count++) placed.unshift(await ok(buyer.post('/orders', cart([variant, 1]))));
  placed[1] = await ok(buyer.post(`/orders/${placed[1].id}/cancel`));

  expect(await buyer.all('/orders?limit=2')).toEqual(placed);
  expect(await ok(buyer.get('/orders?limit=2&page=3'))).toMatchObject({ items: [placed[4]], total: 5 });
  expect(await store.admin.all(`/orders?status=cancelled&customerId=${buyer.user.id}`)).toEqual([placed[1]]);
  expect((await ok(store.admin.get('/orders?limit=5'))).items).toEqual(placed);
});
