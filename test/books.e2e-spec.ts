import { brief, ok } from './support/client.js';
import { createProduct } from './support/factories.js';
import { useStore } from './support/store.js';

const store = useStore();
let book;
beforeAll(
  async () =>
    (book = await createProduct(store, {
      name: 'Notes',
      author: 'Anonymous Écrivain',
      isbn: '0-8044-2957-x',
      publishedOn: '1980-02',
    })),
);
const create = async (fields) =>
  brief(await store.admin.post('/products', { name: 'Other', variants: [{ price: 1 }], ...fields }));

it('keeps an ISBN as 13 digits, and once', async () => {
  const other = await createProduct(store);

  expect(book).toMatchObject({ isbn: '9780804429573', publishedOn: '1980-02' });
  expect(await create({ isbn: '978-0-8044-2957-3' })).toBe('409 isbn_taken');
  expect(brief(await store.admin.patch(`/products/${other.id}`, { isbn: '080442957X' }))).toBe('409 isbn_taken');
});

it.each([
  { isbn: '0804429571' },
  { isbn: '9780804429574' },
  { isbn: '4006381333931' },
  { isbn: '80442957X' },
  { publishedOn: '1980-02-30' },
  { tags: ['a,b'] },
])('refuses %j', async (fields) =>
  expect(await create(fields)).toBe(`422 validation_failed ${Object.keys(fields)[0]}:invalid_format`),
);

it.each(['ecrivain', 'notes anon', '9780804429573', '978-0-8044-2957-3', '080442957x', '0-8044-2957-X'])(
  'finds a book by %s',
  async (q) => {
    expect(await store.guest.all(`/products?q=${q}`)).toEqual([{ ...book, metadata: undefined }]);
    expect(await store.admin.all(`/products?q=${q}&sort=relevance`)).toEqual([book]);
  },
);

it('keeps a text description as it is, and sanitizes it once it is HTML', async () => {
  const description = '<b>A</b> & <img src=x onerror=y()><script>z()</script>';
  const { id, ...made } = await createProduct(store, { description });

  expect(made).toMatchObject({ description, descriptionFormat: 'text' });
  expect((await ok(store.admin.patch(`/products/${id}`, { descriptionFormat: 'html' }))).description).toBe(
    '<b>A</b> &amp; <img src="x" />',
  );
  expect(
    (await ok(store.admin.patch(`/products/${id}`, { description: '<a href="javascript:x()">B</a>' }))).description,
  ).toBe('<a>B</a>');
});
