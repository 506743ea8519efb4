// scripts/check-generator.sh runs this as a suite, in a copy where it has generated the modules.
import { ok } from './support/client.js';
import { useStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

const store = useStore();
const SELECT = { order: '-3', user: '<b>One</b>', from: '2027-03-01T09:30', default: '12.50', weight: '-1.25' };

it('creates, lists, filters, edits and deletes on the back-office page', async () => {
  const productId = await store.createRow('products');
  const surfer = await (await Surfer.signedIn(store)).open('/admin/selects/new');
  expect(surfer.all('nav a')).toContain('Selects');

  await surfer.submit('Create the select', { ...SELECT, productId: store.admin.user.id });
  expect(surfer.all('.error')).toEqual(['Product id is not the id of a product.']);
  await surfer.submit('Create the select', { productId });
  const path = surfer.url.pathname.replace('/admin', '');
  const created = { order: -3, default: 1250, weight: -1.25, class: '', limit: null, personId: null, status: 'open' };
  expect(await ok(store.admin.get(path))).toMatchObject(created);

  for (const limit of [true, false, null]) {
    await surfer.submit('Save', { limit: String(limit ?? '') });
    await surfer.submit('Save');
    expect(await ok(store.admin.get(path))).toMatchObject({ ...created, limit });
  }

  expect((await surfer.open(`/admin/selects?productId=${productId}`)).all('td')).toContain('<b>One</b>');
  expect((await surfer.open('/admin/selects?status=done')).all('td')).toEqual([]);
  await (await surfer.open(`/admin${path}`)).submit('Delete the select');
  expect(await store.admin.all('/selects')).toEqual([]);
});

it("keeps users out of the back office, and gives each an account page for an owned module's rows", async () => {
  const surfer = await Surfer.signedIn(store, (await store.register()).user.email);
  expect((await surfer.open('/admin/selects')).status).toBe(403);

  await surfer.open('/account/check-people/new');
  await surfer.submit('Create the check person', { name: 'Mine', age: '3', bornOn: '2020-01-02' });
  const { pathname } = surfer.url;

  expect((await surfer.open('/account/check-people')).all('td')).toContain('Mine');
  expect((await (await Surfer.signedIn(store)).open(pathname)).status).toBe(404);
});

it('deletes a row with the product that it needs, and clears an optional ref', async () => {
  const [productId, categoryId] = [await store.createRow('products'), await store.createRow('categories')];
  const select = { order: 1, user: 'A', from: '2027-03-01T09:30:00Z', default: 1, class: '', weight: 1, productId };
  await ok(store.admin.post('/selects', select));
  await ok(store.admin.post('/columns', { categoryId }));

  await ok(store.admin.delete(`/products/${productId}`));
  await ok(store.admin.delete(`/categories/${categoryId}`));

  expect(await store.admin.all('/selects')).toEqual([]);
  expect(await store.admin.all('/columns')).toMatchObject([{ categoryId: null }]);
});
