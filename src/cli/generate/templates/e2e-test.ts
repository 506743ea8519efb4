import type { Feature } from '../feature.js';
import { type Field, filtersOf, isSearched } from '../fields.js';
import { when } from './imports.js';

const objectOf = (fields: Field[], value: (field: Field) => string): string =>
  `{ ${fields.map((field) => `${field.name}: ${value(field)}`).join(', ')} }`;

export function e2eTest({ names: { many, table, aThing, things }, fields, owned }: Feature): string {
  const loose = fields.filter((field) => field.optional || field.default);
  const required = fields.filter((field) => !loose.includes(field));
  const filters = filtersOf(fields)
    .filter(({ field }) => field.samples[0] !== field.samples[1])
    .map(
      ({ name, field, operator }) =>
        `[{ ${name}: ${operator === '<=' ? `FIRST.${field.name} }, FIRST` : `SECOND.${field.name} }, SECOND`}]`,
    );
  if (fields.some(isSearched)) filters.unshift("[{ q: 'SECOND' }, SECOND]");
  const name = fields[0]?.name ?? '';

  const ownership = `it("hides a user's ${things} from everyone else", async () => {
    const { id } = await create(FIRST);

    for (const other of [await store.register(), store.admin]) {
      const answers = [await other.get(\`/${many}/\${id}\`), await other.patch(\`/${many}/\${id}\`, SECOND), await other.delete(\`/${many}/\${id}\`)];
      expect(answers.map(brief)).toEqual(Array(3).fill('404 not_found'));
      expect(await other.all('/${many}')).toEqual([]);
    }
  });

  it('deletes them when their owner closes the account', async () => {
    await create(FIRST);

    await ok(client.post('/auth/close-account', { password: PASSWORD }));

    await store.settled();
    expect(await store.sql('SELECT FROM "${table}"')).toEqual([]);
  });`;
  const roles = `it('lets users read ${things}, and only editors write them', async () => {
    const [row, user] = [await create(FIRST), await store.register()];

    expect(await user.all('/${many}')).toEqual([row]);
    expect(brief(await user.post('/${many}', FIRST))).toBe('403 forbidden');
  });`;

  return `import { brief, ok } from './support/client.js';
  import { ${when(owned, 'PASSWORD, ')}useStore } from './support/store.js';

  const FIRST = ${objectOf(fields, ({ samples }) => samples[0])};
  const SECOND = ${objectOf(fields, ({ samples }) => samples[1])};

  const store = useStore();
  const create = (values) => ok(client.post('/${many}', values));
  let client;
  beforeEach(async () => {
    await store.sql('DELETE FROM "${table}"');
    client = await store.register(${when(!owned, "'editor'")});
  });

  it('creates, reads, edits, replaces and deletes ${aThing}', async () => {
    const created = await client.post('/${many}', FIRST);
    const path = created.headers.get('location');
    const required = ${objectOf(required, ({ samples }) => samples[0])};

    expect(created.body).toMatchObject(FIRST);
    expect(await ok(client.get(path))).toEqual(created.body);
    expect(await ok(client.patch(path, SECOND))).toMatchObject(SECOND);
    expect(await ok(client.patch(path, {}))).toMatchObject(SECOND);
    expect(await ok(client.put(path, required))).toMatchObject({ ...required, ${objectOf(loose, (field) => field.default ?? 'null').slice(1)});
    expect(brief(await client.delete(path))).toBe('204');
    expect(brief(await client.get(path))).toBe('404 not_found');
  });

  it('refuses a guest, a value of the wrong type, and an edit of another version', async () => {
    const { id } = await create(FIRST);

    expect(brief(await store.guest.get('/${many}'))).toBe('401 unauthenticated');
    expect(brief(await client.post('/${many}', { ...FIRST, ${name}: [] }))).toMatch(/^422 validation_failed ${name}:/);
    expect(brief(await client.patch(\`/${many}/\${id}\`, SECOND, { 'if-match': '"stale"' }))).toBe('412 precondition_failed');
  });

  it.each([[{}, SECOND, FIRST], ${filters.join(', ')}])('lists newest first, in pages, by %j', async (...[filter, ...expected]) => {
    await create(FIRST);
    await create(SECOND);

    expect(await client.all(\`/${many}?limit=1&\${new URLSearchParams(filter)}\`)).toMatchObject(expected);
  });

  ${owned ? ownership : roles}
  `;
}
