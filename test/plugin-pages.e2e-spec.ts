import { Injectable, Module } from '@nestjs/common';
import { badge, button, card, choiceFilter, html, link, listing, table } from '../src/index.js';
import { TextField, WebPage, WebPanel } from '../src/index.js';
import { ok } from './support/client.js';
import { createOrder, createProduct } from './support/factories.js';
import { useStore, withStore } from './support/store.js';
import { Surfer } from './support/surfer.js';

class NoteDto {
  @TextField({ max: 20 })
  text: string;
}

@Injectable()
class NotePages {
  notes = new Map();

  @WebPage('/admin/notes', 'editor', { menu: ['Catalogue', 'Notes'] })
  list(visit) {
    const items = [...this.notes].filter(([, text]) => text.startsWith(visit.param('first') ?? ''));
    const columns = [['Note', ([id, text]) => link(`/admin/products/${id}`, text)]];
    const list = listing(visit, { items, nextCursor: null }, columns, 'None.', [choiceFilter('first', ['<', 'z'])]);
    return { title: 'Notes', actions: button('/admin/products', 'Products'), body: card(undefined, list) };
  }

  @WebPage('/admin/products/late', 'users:read', { menu: ['Extras', 'Late products'] })
  late() {
    return { title: 'Late products', body: badge('pending') };
  }

  @WebPage('/account/points', 'user', { menu: ['Account', 'Points', 15] })
  points(visit) {
    return { title: 'Points', body: html`<p>${visit.user.email}</p>` };
  }

  @WebPage('/admin/unnamed-forms', 'editor')
  unnamedForms(visit) {
    const approve = (id) => visit.form({ submit: 'Approve', run: async () => `Approved ${id}.` });
    return { title: 'Rows', body: table([1, 2], [['Action', approve]]) };
  }

  @WebPanel('product', 'admin', 'Note')
  note(visit, id) {
    const run = async ({ text }) => this.notes.set(id, text) && 'The note is saved.';
    return visit.form({ submit: 'Save', dto: NoteDto, fields: [{ name: 'text' }], run });
  }

  @WebPanel('product', 'editor', 'Hidden')
  hidden() {
    return undefined;
  }

  @WebPanel('order', 'admin', 'Broken')
  broken() {
    throw new Error('a secret detail');
  }

  @WebPanel('order', 'admin', 'Warehouse')
  warehouse(_, id) {
    return `Shelf <${id}>`;
  }
}
@Module({ providers: [NotePages] })
class NotesModule {}

const store = useStore({}, { modules: [NotesModule] });
let admin, editor;
beforeAll(async () => {
  admin = await Surfer.signedIn(store);
  editor = await Surfer.signedIn(store, (await store.register('editor')).user.email);
});
const menuOf = (surfer) => surfer.all('#menu .group, #menu a').join(', ');

describe('a page', () => {
  it('joins a group of the menu or starts one, for those who may open it', async () => {
    expect(menuOf(await admin.open('/admin'))).toMatch(
      /^Store, Dashboard, Orders, .*Catalogue, Products, .*Posts, Notes, Customers, .*Audit log, Extras, Late products, You, Your tasks, Your account$/,
    );
    expect(menuOf(await editor.open('/admin'))).toMatch(
      /^Store, Dashboard, Catalogue, .*Notes, You, Your tasks, Your account$/,
    );
    expect((await editor.open('/account/points')).all('.account-menu a').join(', ')).toMatch(
      /^Orders, Addresses, Profile, Points, .*Back office$/,
    );
  });

  it('wins over a built-in path with a parameter, and is marked in the menu', async () => {
    await admin.open('/admin/products/late');
    expect([admin.title, admin.all('[aria-current=page]')]).toEqual(['Late products', ['Late products']]);
  });

  it('refuses a visitor as a route does', async () => {
    const { body } = await (await store.register('editor')).get('/users');
    await editor.open('/admin/products/late');
    expect([editor.status, editor.all('main p')[0]]).toEqual([403, body.detail]);
    expect((await new Surfer(store).open('/admin/notes')).title).toBe('Sign in');
  });

  it('fails when two of its forms have one name', async () => {
    expect((await admin.open('/admin/unnamed-forms')).status).toBe(500);
    expect(JSON.stringify(store.logs)).toContain('Two forms of this page are named');
  });

  it.each([
    ['admin/x', {}, 'starts with a slash'],
    ['/api/v1/x', {}, 'belongs to the API'],
    ['/admin/x/:id', { menu: ['A', 'B'] }, 'cannot be in a menu'],
    ['/x', { menu: ['A', 'B'] }, 'cannot be in a menu'],
  ])('cannot be declared at %s with %j', (path, options, message) => {
    expect(() => WebPage(path, 'admin', options)).toThrow(message);
  });

  it('stops the start when its path is taken', async () => {
    @Injectable()
    class SecondProductPage {
      @WebPage('/admin/products/:productId', 'admin')
      show() {
        return { to: '/admin' };
      }
    }
    @Module({ providers: [SecondProductPage] })
    class ClashModule {}

    await expect(withStore({}, () => undefined, { modules: [ClashModule] })).rejects.toThrow(
      'Two pages have the path /admin/products/:',
    );
  });
});

describe('a panel', () => {
  it("validates and runs its own form, beside the page's form of the same button", async () => {
    const { id } = await createProduct(store);
    await admin.open(`/admin/products/${id}`);
    expect(admin.all('h2')).toEqual(expect.arrayContaining(['Variants', 'Note']));
    expect(admin.all('h2')).not.toContain('Hidden');

    await admin.submit('Save', { text: 'x'.repeat(21) });
    expect([admin.status, admin.all('.error')]).toEqual([422, [expect.stringMatching(/^Text .*20/)]]);
    expect((await admin.submit('Save', { text: '<b>Fragile</b>' })).notice).toBe('The note is saved.');
    expect((await admin.open('/admin/notes?first=<')).all('td a')).toEqual(['<b>Fragile</b>']);

    await admin.open(`/admin/products/${id}`);
    admin.page.querySelector('form[id^=note-]').remove();
    await admin.submit('Save', { name: 'Renamed' });
    expect((await ok(store.admin.get(`/products/${id}`))).name).toBe('Renamed');
  });

  it('is neither shown nor run for a visitor without its access', async () => {
    const { id } = await createProduct(store);
    const name = (await admin.open(`/admin/products/${id}`)).page.querySelector('form[id^=note-]').id;
    expect((await editor.open(`/admin/products/${id}`)).all('h2')).not.toContain('Note');

    expect((await editor.submit('Save', { _form: name, text: 'Mine' })).status).toBe(409);
    expect(store.app.get(NotePages).notes.has(id)).toBe(false);
  });

  it('gets the id of the order, and leaves the page working when it throws', async () => {
    const { id } = (await createOrder(store, store.admin)).order;
    await admin.open(`/admin/orders/${id}`);

    expect([admin.status, admin.notice]).toEqual([
      200,
      expect.stringContaining(admin.response.headers.get('x-request-id')),
    ]);
    expect(admin.all('.card')).toContain(`WarehouseShelf <${id}>`);
    expect(admin.text).not.toContain('a secret detail');
    expect(JSON.stringify(store.logs)).toContain('a secret detail');
  });
});
