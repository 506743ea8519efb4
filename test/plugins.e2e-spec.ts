import { Module } from '@nestjs/common';
import { randomUUID } from 'node:crypto';
import { DataSource } from 'typeorm';
import { defineEvent, Events, Mail, Orders, Products, Stock, UnitOfWork, Users } from '../src/index.js';
import { brief, ok } from './support/client.js';
import { createOrder, createProduct, createVariant, stockOf } from './support/factories.js';
import { useMailServer } from './support/mail-server.js';
import { useReceiver } from './support/receiver.js';
import { samplesPlugin, SamplesService } from './support/samples-plugin.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

const mail = useMailServer();
const receiver = useReceiver();
const store = useStore(
  () => ({ SMTP_URL: mail.url, WEBHOOKS_ALLOW_PRIVATE: 'true', STORE_NAME: 'Teapot Shop' }),
  samplesPlugin,
);
const samplesTo = ({ user }) => mail.to(user.email).filter(({ subject }) => subject === 'Your sample');

describe("a plugin's unit of work", () => {
  it('commits its row, the changes to a product, stock and a user, its job, event and mail together', async () => {
    const { heard, followedUp } = store.app.get(SamplesService);
    const customer = await store.register();
    const product = await createProduct(store, { name: 'Mug <b>' });
    const [variant] = product.variants;
    const { id } = await ok(customer.post('/samples', { variantId: variant.id }));
    await store.settled();

    expect((await ok(store.guest.get(`/products/${product.id}`))).tags).toEqual(['sampled']);
    expect((await ok(customer.get('/users/me'))).bio).toBe('Tried Mug <b>');
    const [movement] = await store.admin.all(`/variants/${variant.id}/stock-movements`);
    expect(movement).toMatchObject({ delta: -1, stock: 9, reason: 'Sample', userId: customer.user.id });
    expect(followedUp).toEqual([id]);
    expect(
      heard
        .filter(({ actorId }) => actorId === customer.user.id)
        .map(({ type }) => type)
        .sort(),
    ).toEqual(['product.updated', 'sample.sent', 'stock.adjusted', 'user.updated']);
    const [letter] = samplesTo(customer);
    expect(letter.text).toBe('Mug <b> is on its way.\n\nTeapot Shop\n');
    expect(letter.html).toContain('<p>Mug &lt;b&gt; is on its way.</p>');
  });

  it.each([
    ['its own error', { stock: 10 }, { fail: true }, '409 sample_refused'],
    ["the store's", { stock: 0 }, {}, '409 insufficient_stock'],
  ])('leaves none of them after %s', async (_, fields, request, answer) => {
    const { heard, followedUp } = store.app.get(SamplesService);
    const customer = await store.register();
    const variant = await createVariant(store, fields);
    await store.settled();
    const before = [heard.length, followedUp.length];
    expect(brief(await customer.post('/samples', { variantId: variant.id, ...request }))).toBe(answer);
    await store.settled();

    expect([heard.length, followedUp.length]).toEqual(before);
    expect(await stockOf(store, variant)).toBe(fields.stock);
    expect((await ok(store.admin.get(`/products/${variant.productId}`))).tags).toEqual([]);
    expect((await ok(customer.get('/users/me'))).bio).toBe('');
    expect(await store.sql('SELECT FROM samples WHERE variant_id = $1', [variant.id])).toEqual([]);
    expect(samplesTo(customer)).toEqual([]);
  });
});

describe("a plugin's foreign keys", () => {
  it("point at the store's tables", () => {
    const { foreignKeys } = store.app.get(DataSource).getMetadata('samples');
    expect(foreignKeys.map((key) => key.referencedTablePath)).toEqual(['products', 'variants', 'users', 'orders']);
  });

  it('refuse a delete with the name of their table, and not as if it had been ordered', async () => {
    const product = await createProduct(store, { variants: [{ price: 1, stock: 1 }, { price: 2 }] });
    await ok(store.admin.post('/samples', { variantId: product.variants[0].id }));
    for (const path of [`/products/${product.id}`, `/variants/${product.variants[0].id}`]) {
      const answer = await store.admin.delete(path);
      expect(brief(answer)).toBe('409 still_referenced');
      expect(answer.body.detail).toContain('Records in samples');
    }
    const { variant } = await createOrder(store, store.admin);
    expect(brief(await store.admin.delete(`/products/${variant.productId}`))).toBe('409 already_ordered');
  });
});

describe("a plugin's webhook", () => {
  it('can be chosen, is sent, and is described', async () => {
    const endpoint = await ok(store.admin.post('/webhook-endpoints', { url: receiver.url, events: ['sample.sent'] }));
    const { id } = await ok(store.admin.post('/samples', { variantId: (await createVariant(store)).id }));
    await store.settled();

    expect(receiver.received.map(({ body }) => JSON.parse(body))).toEqual([
      { type: 'sample.sent', timestamp: expect.any(String), data: { id } },
    ]);
    const schema = 'webhooks/sample.sent/post/requestBody/content/application~1json/schema';
    expect(store.contract.mismatch(schema, JSON.parse(receiver.received[0].body))).toBeUndefined();
    expect(store.contract.document.components.schemas.EventType.enum).toContain('sample.sent');
    expect(await store.admin.all(`/webhook-endpoints/${endpoint.id}/deliveries`)).toMatchObject([
      { type: 'sample.sent' },
    ]);
    const page = await (await Surfer.signedIn(store)).open(`/admin/webhooks/${endpoint.id}`);
    expect(page.page.querySelector('[value="sample.sent"]').hasAttribute('checked')).toBe(true);
    await ok(store.admin.delete(`/webhook-endpoints/${endpoint.id}`));
  });

  it('is unknown to another store in the process', () =>
    withStore({ WEBHOOKS_ALLOW_PRIVATE: 'true' }, async (plain) => {
      expect(brief(await plain.admin.post('/webhook-endpoints', { url: receiver.url, events: ['sample.sent'] }))).toBe(
        '422 validation_failed events:invalid_choice',
      );
      const document = await (await fetch(`${plain.url}/openapi.json`)).text();
      expect(document).not.toContain('sample.sent');
    }));

  it("must be listed by a module, and not take a name of the store's", async () => {
    const publish = () => store.app.get(Events).publish(defineEvent('sample.lost', { webhook: true }), { id: 'x' });
    await expect(store.app.get(UnitOfWork).run(publish)).rejects.toThrow("list it among a module's providers");
    @Module({ providers: [defineEvent('order.paid', { webhook: true })] })
    class Twin {}
    const plugins = [Twin];
    await expect(withStore({}, () => undefined, { plugins })).rejects.toThrow(
      "order.paid, which is one of the store's own",
    );
  });
});

describe('the services', () => {
  it('create, find and list products, and keep drafts from the public', async () => {
    const products = store.app.get(Products);
    const draft = await products.create({ name: 'Quince jar', variants: [{ price: 500, stock: 3 }] });
    const variant = await products.updateVariant(draft.variants[0].id, { price: 600, sku: undefined });

    expect(await products.get('quince-jar')).toEqual(await ok(store.admin.get(`/products/${draft.id}`)));
    expect([variant.price, await store.app.get(Stock).get(variant.id)]).toEqual([600, 3]);
    expect(await products.find(draft.id, 'public')).toBeUndefined();
    expect((await products.list({ q: 'quince', status: 'any' })).items).toHaveLength(1);
    expect((await products.list({ q: 'quince', status: 'any' }, 'public')).items).toEqual([]);
  });

  it("hold a plugin to the API's rules", async () => {
    const [products, stock, users, orders] = [Products, Stock, Users, Orders].map((type) => store.app.get(type));
    const variant = await createVariant(store);
    await expect(products.update(variant.productId, { name: ' ' })).rejects.toThrow('name must not be blank');
    await expect(products.list({ limit: 1000 })).rejects.toThrow('limit must not be greater than 100');
    await expect(products.lock(variant.productId)).rejects.toThrow('needs a running unit of work');
    await expect(stock.adjust(variant.id, 0.5, 'Half')).rejects.toThrow('delta must be a whole number');
    await expect(users.update(store.admin.user.id, { active: false })).rejects.toThrow('one active admin');
    await expect(store.app.get(Mail).send({ email: 'a\nb' }, { subject: '', blocks: [] })).rejects.toThrow(
      'e-mail address',
    );
    for (const id of ['not an id', randomUUID()])
      for (const service of [products, stock, users, orders])
        await expect(service.get(id)).rejects.toThrow('There is no such');
  });

  it('read orders, and know who has bought a product', async () => {
    const orders = store.app.get(Orders);
    const [buyer, other] = [await store.register(), await store.register()];
    const { order, variant, path, read } = await createOrder(store, buyer);
    const bought = ({ user }, productId = variant.productId) => orders.hasBought(user.id, productId);
    expect(await orders.get(order.id)).toEqual(await read());
    expect((await orders.list({ customerId: buyer.user.id })).items).toEqual([await read()]);
    expect((await store.app.get(Users).list({ q: buyer.user.email })).items).toMatchObject([{ id: buyer.user.id }]);
    expect(await bought(buyer)).toBe(false);

    await ok(store.admin.post(`${path}/pay`));
    expect([await bought(buyer), await bought(other), await bought(buyer, randomUUID())]).toEqual([true, false, false]);
    const refundOne = () =>
      ok(store.admin.post(`${path}/refunds`, { items: [{ variantId: variant.id, quantity: 1 }] }));
    await refundOne();
    expect(await bought(buyer)).toBe(true);
    await refundOne();
    expect(await bought(buyer)).toBe(false);
  });

  it('mail one Message-ID for one key, and nothing to a closed account', async () => {
    const letter = { subject: 'Your sample', blocks: ['Hello'] };
    const [open, closed] = [await store.register(), await store.register()];
    await ok(closed.post('/auth/close-account', { password: PASSWORD }));
    await store.settled();
    const before = mail.mails.length;
    await store.app.get(Mail).send({ userId: closed.user.id }, letter);
    for (const key of ['one', 'one', 'two']) await store.app.get(Mail).send({ email: open.user.email }, letter, key);
    await store.settled();

    expect(mail.mails).toHaveLength(before + 3);
    expect(new Set(samplesTo(open).map(({ messageId }) => messageId)).size).toBe(2);
  });
});

it("runs a plugin's scheduled job", async () => {
  await ok(store.admin.post('/samples', { variantId: (await createVariant(store)).id }));
  expect(
    await store.sql(`SELECT FROM graphile_worker._private_known_crontabs WHERE identifier = 'samples.clean-up'`),
  ).toHaveLength(1);
  await store.sql(`SELECT graphile_worker.add_job('samples.clean-up')`);
  await store.settled();
  expect(await store.sql('SELECT FROM samples')).toEqual([]);
});
