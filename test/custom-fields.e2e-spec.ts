import { Module } from '@nestjs/common';
import {
  BooleanField,
  CustomFields,
  customFieldsOf,
  EnumField,
  IntegerField,
  MoneyField,
  Products,
  ProseField,
  TextField,
  TimeField,
  Users,
} from '../src/index.js';
import { brief, ok } from './support/client.js';
import { createProduct } from './support/factories.js';
import { importFile } from './support/files.js';
import { PASSWORD, useStore, withStore } from './support/store.js';
import { Surfer } from './support/surfer.js';
import { holdLocks } from './support/waiting.js';

@CustomFields('product', { public: true })
class CareFields {
  @BooleanField() washable: boolean = false;
  @EnumField(['clay', 'glass'], { nullable: true }) material!: string | null;
  @ProseField({ max: 200, nullable: true }) care!: string | null;
  @TimeField({ nullable: true }) firedAt!: Date | null;
}

@CustomFields('product')
class SupplyFields {
  @TextField({ max: 20, nullable: true, description: 'Who makes it.' }) supplier!: string | null;
}

@CustomFields('product', { public: true, editableBy: 'plugin' })
class LikeFields {
  @IntegerField({ min: 0 }) likes: number = 0;
}

@CustomFields('variant')
class CostFields {
  @MoneyField({ nullable: true }) cost!: number | null;
}

@CustomFields('user', { public: true, editableBy: 'customer' })
class TasteFields {
  @TextField({ max: 20, nullable: true }) tea!: string | null;
}

@CustomFields('user', { public: true })
class TierFields {
  @IntegerField({ min: 1 }) tier: number = 1;
}

@CustomFields('user')
class RiskFields {
  @TextField({ max: 40, nullable: true }) risk!: string | null;
}

function pluginOf(...providers) {
  @Module({ providers })
  class Plugin {}
  return { plugins: [Plugin] };
}

const store = useStore(
  {},
  pluginOf(CareFields, SupplyFields, LikeFields, CostFields, TasteFields, TierFields, RiskFields),
);
const PUBLIC = { washable: false, material: null, care: null, firedAt: null, likes: 0 };
const read = ({ id }, client = store.admin) => ok(client.get(`/products/${id}`));
const write = ({ id }, customFields) => store.admin.patch(`/products/${id}`, { customFields });
/** Another store in this process, on the same database. */
const beside = (options, work) => withStore({ ...store.environment, RUN_JOBS: 'false' }, work, options);

describe('of products and variants', () => {
  it('shows initial values, and the private fields only to staff', async () => {
    const product = await createProduct(store, {
      customFields: { supplier: 'Kiln & Co' },
      variants: [{ price: 1000, customFields: { cost: 400 } }],
    });
    const [variant] = product.variants;
    expect(product.customFields).toEqual({ ...PUBLIC, supplier: 'Kiln & Co' });
    expect(variant.customFields).toEqual({ cost: 400 });

    for (const client of [store.guest, await store.register()]) {
      const [listed] = (await ok(client.get('/products?limit=1'))).items;
      for (const shown of [listed, await read(product, client)])
        expect([shown.customFields, shown.variants[0].customFields]).toEqual([PUBLIC, {}]);
      expect((await ok(client.get(`/variants/${variant.id}`))).customFields).toEqual({});
    }
  });

  it('changes only the fields that are sent', async () => {
    const product = await createProduct(store, { customFields: { washable: true, material: 'clay' } });
    await ok(write(product, { material: null, supplier: ' Kiln ' }));
    await ok(store.admin.patch(`/products/${product.id}`, { name: 'Renamed' }));
    expect((await read(product)).customFields).toEqual({ ...PUBLIC, washable: true, supplier: 'Kiln' });

    const { id } = await ok(
      store.admin.post(`/products/${product.id}/variants`, { price: 5, customFields: { cost: 2 } }),
    );
    expect((await ok(store.admin.patch(`/variants/${id}`, { price: 6 }))).customFields).toEqual({ cost: 2 });
    expect((await ok(store.admin.patch(`/variants/${id}`, { customFields: { cost: 3 } }))).customFields).toEqual({
      cost: 3,
    });
  });

  it('names each value at fault', async () => {
    const product = await createProduct(store);
    expect(brief(await write(product, { washable: null, material: 'wood', likes: 1, colour: 'red' }))).toBe(
      '422 validation_failed customFields.washable:required customFields.material:invalid_choice ' +
        'customFields.likes:read_only customFields.colour:unknown_field',
    );
    for (const wrong of [[], 'text', null])
      expect(brief(await write(product, wrong))).toMatch(/^422 \w+ customFields:/);
    const variants = [{ price: 1 }, { price: 1, customFields: { cost: -1 } }];
    expect(brief(await store.admin.post('/products', { name: 'Jug', variants }))).toBe(
      '422 validation_failed variants.1.customFields.cost:out_of_range',
    );
  });

  it('lets the plugin write typed values, which guests see at once', async () => {
    const products = store.app.get(Products);
    const product = await createProduct(store);
    const firedAt = new Date('2027-03-01T09:30:00Z');
    await read(product, store.guest);
    await products.setCustomFields(product.id, LikeFields, { likes: 3 });
    await products.setCustomFields(product.id, CareFields, { firedAt });
    await products.setVariantCustomFields(product.variants[0].id, CostFields, { cost: 7 });

    expect((await read(product, store.guest)).customFields).toEqual({ ...PUBLIC, likes: 3, firedAt: firedAt.toJSON() });
    const stored = await products.get(product.id);
    expect(customFieldsOf(stored, CareFields)).toEqual({ washable: false, material: null, care: null, firedAt });
    expect(customFieldsOf(stored.variants[0], CostFields)).toEqual({ cost: 7 });
    await expect(products.setCustomFields(product.id, LikeFields, { likes: -1 })).rejects.toThrow('customFields.likes');
    await expect(products.setCustomFields(product.id, CostFields, { cost: 1 })).rejects.toThrow(
      "CostFields needs @CustomFields('product')",
    );

    await products.setCustomFields(product.id, CareFields, { firedAt });
    expect((await read(product)).version).toBe(stored.version);
  });

  it('keeps the values of all who write at once', async () => {
    const products = store.app.get(Products);
    const product = await createProduct(store);
    const lock = await holdLocks(store, 'SELECT FROM products WHERE id = $1 FOR UPDATE', [product.id]);
    const writes = [
      products.setCustomFields(product.id, LikeFields, { likes: 9 }),
      products.setCustomFields(product.id, SupplyFields, { supplier: 'Kiln' }),
      ok(write(product, { washable: true })),
    ];
    await lock.waiters(3);
    await lock.release();
    await Promise.all(writes);
    expect((await read(product)).customFields).toEqual({ ...PUBLIC, likes: 9, supplier: 'Kiln', washable: true });
  });

  it('takes no more statements than a store without them, which neither shows nor loses the values', async () => {
    const product = await createProduct(store, {
      customFields: { material: 'glass' },
      variants: [{ price: 1, customFields: { cost: 4 } }],
    });
    const work = (on) => async () => {
      await ok(on.admin.get('/products'));
      await ok(on.admin.patch(`/products/${product.id}`, { customFields: on === store ? { washable: true } : {} }));
    };
    const ofProducts = (statements) => statements.filter((text) => /\b(products|variants)\b/.test(text)).length;
    await store.settled();
    const own = ofProducts(await store.statementsOf(work(store)));

    await beside({}, async (plain) => {
      expect(ofProducts(await plain.statementsOf(work(plain)))).toBe(own);
      expect((await read(product, plain.admin)).customFields).toEqual({});
      expect(plain.contract.document.components.schemas.Product.properties.customFields.properties).toBeUndefined();
      expect(brief(await plain.admin.patch(`/products/${product.id}`, { customFields: { material: null } }))).toBe(
        '422 validation_failed customFields.material:unknown_field',
      );
      await ok(plain.admin.patch(`/variants/${product.variants[0].id}`, { price: 2 }));
    });
    await ok(write(product, { washable: false }));
    expect(await read(product)).toMatchObject({
      customFields: { material: 'glass' },
      variants: [{ price: 2, customFields: { cost: 4 } }],
    });
  });
});

describe('in files', () => {
  beforeEach(() => store.sql('TRUNCATE products CASCADE'));
  const customFields = {
    washable: true,
    material: 'clay',
    care: '=Rinse,\n"dry"',
    firedAt: '2027-03-01T09:30:00.000Z',
    supplier: '007',
  };

  it.each(['csv', 'xlsx'])('go through %s and back, but for what only the plugin writes', async (format) => {
    const product = await createProduct(store, {
      customFields,
      variants: [
        { price: 1000, options: { Size: 'S' }, customFields: { cost: 1250 } },
        { price: 2000, options: { Size: 'L' } },
      ],
    });
    const file = await ok(store.admin.get(`/product-export?format=${format}`));
    await store.app.get(Products).setCustomFields(product.id, LikeFields, { likes: 2 });
    expect(await importFile(store.admin, file)).toMatchObject({
      problems: [],
      counts: { productsUpdated: 0, variantsUpdated: 0 },
    });
    expect((await read(product)).customFields.likes).toBe(2);

    await store.sql('TRUNCATE products CASCADE');
    await importFile(store.admin, file);
    const [imported] = await store.admin.all('/products');
    expect(imported.customFields).toEqual({ ...customFields, likes: 0 });
    expect(imported.variants.map((variant) => variant.customFields.cost)).toEqual([1250, null]);
  });

  it('are changed by the columns that a file has, with a warning for each cell that is refused', async () => {
    const product = await createProduct(store, { slug: 'mug', customFields });
    const file = [
      'Handle;Title;Variant Price;Variant Inventory Qty;Custom Field: washable;Custom Field: material;Custom Field: care;Custom Field: gone;Variant Custom Field: cost',
      'mug;Mug;10,50;10;no;wood;;x;4,25',
    ].join('\n');
    const { problems } = await importFile(store.admin, file);

    expect(problems.filter(({ column }) => column?.includes('Custom'))).toMatchObject([
      { row: null, column: 'Custom Field: gone', message: expect.stringContaining('No plugin declares') },
      { row: 2, column: 'Custom Field: material', message: expect.stringContaining('clay, glass') },
    ]);
    const after = await read(product);
    expect(after.customFields).toEqual({ ...customFields, washable: false, care: null, likes: 0 });
    expect(after.variants[0].customFields).toEqual({ cost: 425 });
  });
});

describe('of users', () => {
  it('lets the owner see the public ones and edit only theirs', async () => {
    const client = await store.register();
    const path = `/users/${client.user.id}`;
    expect(client.user.customFields).toEqual({ tea: null, tier: 1 });
    await ok(store.admin.patch(path, { customFields: { risk: 'Chargeback', tier: 2 } }));

    const own = { tea: 'Assam', tier: 2 };
    expect((await ok(client.patch('/users/me', { customFields: { tea: 'Assam' } }))).customFields).toEqual(own);
    expect((await ok(client.get('/users/me'))).customFields).toEqual(own);
    expect((await store.login(client.user.email)).user.customFields).toEqual(own);
    expect(brief(await client.patch('/users/me', { customFields: { tier: 3, risk: null } }))).toBe(
      '422 validation_failed customFields.tier:read_only customFields.risk:unknown_field',
    );
    expect((await ok(store.admin.get(path))).customFields).toEqual({ ...own, risk: 'Chargeback' });
    expect((await ok(store.admin.get('/users?limit=1'))).items[0].customFields.risk).toBe('Chargeback');
  });

  it('erases them with the account, even without the plugin, and takes no more', async () => {
    const users = store.app.get(Users);
    const { user } = await store.register();
    await users.setCustomFields(user.id, RiskFields, { risk: 'Known as Teapot Thief' });
    expect(await store.dump()).toContain('Teapot Thief');

    await beside({}, async (plain) =>
      ok((await plain.login(user.email)).post('/auth/close-account', { password: PASSWORD })),
    );
    await users.setCustomFields(user.id, RiskFields, { risk: 'Teapot Thief again' });
    expect(await store.dump()).not.toContain('Teapot Thief');
  });
});

describe('in forms', () => {
  const SAVE = 'Save these details';

  it("are edited on the product's and the variant's page", async () => {
    const firedAt = '2027-03-01T09:30:15.000Z';
    const product = await createProduct(store, { customFields: { firedAt, material: 'clay', care: 'Rinse\nDry' } });
    const staff = await (await Surfer.signedIn(store)).open(`/admin/products/${product.id}`);
    expect(staff.all('.facts div')).toContain('Likes 0');

    await staff.submit(SAVE, { supplier: 'x'.repeat(21) });
    expect(staff.all('.error')).toEqual(['Supplier must be at most 20 characters long.']);
    await staff.submit(SAVE, { supplier: 'Kiln', washable: 'true', material: '' });
    const saved = { ...PUBLIC, firedAt, care: 'Rinse\nDry', supplier: 'Kiln', washable: true };
    expect((await read(product)).customFields).toEqual(saved);

    await store.app.get(Products).setCustomFields(product.id, SupplyFields, { supplier: 'Newer' });
    await staff.submit(SAVE, { washable: 'false' });
    expect(staff.notice).toContain('Someone else changed this');

    await staff.open(`/admin/variants/${product.variants[0].id}`);
    await staff.submit(SAVE, { cost: '4.50' });
    expect(await read(product)).toMatchObject({
      customFields: { supplier: 'Newer' },
      variants: [{ customFields: { cost: 450 } }],
    });
  });

  it("are edited on the user's page, and on their profile as far as they may", async () => {
    const { user } = await store.register();
    const staff = await (await Surfer.signedIn(store)).open(`/admin/users/${user.id}`);
    await staff.submit(SAVE, { risk: 'Chargeback', tier: '3' });
    expect(staff.text).toContain('Chargeback');

    const customer = await (await Surfer.signedIn(store, user.email)).open('/account');
    await customer.submit(SAVE, { tea: 'Assam', tier: '9' });
    expect(customer.all('.facts div')).toContain('Tier 3');
    expect(customer.text).not.toMatch(/Chargeback|Risk/);
    expect((await ok(store.admin.get(`/users/${user.id}`))).customFields).toEqual({
      tea: 'Assam',
      tier: 3,
      risk: 'Chargeback',
    });
  });
});

it('describes in OpenAPI what each reader gets and each writer may send', () => {
  const of = (name) => store.contract.document.components.schemas[name].properties.customFields;
  expect(of('Product').required).toEqual(Object.keys(PUBLIC));
  expect(of('Product').properties.supplier).toMatchObject({
    type: ['string', 'null'],
    maxLength: 20,
    description: 'Who makes it.',
  });
  for (const name of ['NewProduct', 'ProductChanges'])
    expect(Object.keys(of(name).properties)).toEqual(['washable', 'material', 'care', 'firedAt', 'supplier']);
  for (const name of ['Variant', 'NewVariant', 'VariantChanges'])
    expect(Object.keys(of(name).properties)).toEqual(['cost']);
  expect(Object.keys(of('ProfileChanges').properties)).toEqual(['tea']);
  expect(Object.keys(of('UserChanges').properties)).toEqual(['tea', 'tier', 'risk']);
});

describe('a declaration that cannot work', () => {
  function declare(decorator, owner = 'product', options = {}, name = 'supplier') {
    class Faulty {
      undecorated?: string;
    }
    decorator?.(Faulty.prototype, name);
    CustomFields(owner, options)(Faulty);
    return Faulty;
  }

  it('is refused with its cause', () => {
    expect(() => declare(TextField({ max: 9 }))).toThrow(
      'Faulty.supplier must be nullable or have a valid initial value',
    );
    expect(() => declare(ProseField({ max: 10_001, nullable: true }))).toThrow('at most 10000 characters');
    expect(() => declare(BooleanField({ nullable: true }), 'user', {}, '_csrf')).toThrow('a name in camelCase');
    expect(() => declare(undefined)).toThrow('Faulty has no property with a field decorator');
    expect(() => declare(BooleanField({ nullable: true }), 'user', { editableBy: 'customer' })).toThrow(
      'only the public fields',
    );
  });

  it('keeps the store from starting when two plugins take one name', async () => {
    const twin = declare(BooleanField({ nullable: true }));
    await expect(beside(pluginOf(SupplyFields, twin), () => undefined)).rejects.toThrow(
      'SupplyFields and Faulty both declare the product field supplier.',
    );
  });
});
