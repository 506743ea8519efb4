import type { Feature } from '../feature.js';
import { type Field, filtersOf, isSearched, refsOf } from '../fields.js';
import { when } from './imports.js';

const objectOf = (fields: Field[], value: (field: Field) => string): string =>
  `{ ${fields.map((field) => `${field.name}: ${value(field)}`).join(', ')} }`;

/** The test's body. `head` brings `store`, `it`, `beforeEach`, `expect`, `brief`, `ok` and the type `Client`. */
export function e2eTest(feature: Feature, head: string): string {
  const { names, fields, owned } = feature;
  const { many, table, aThing } = names;
  const loose = fields.filter((field) => field.optional || field.default);
  const required = fields.filter((field) => !loose.includes(field));
  const refs = refsOf(fields);
  const name = fields[0]?.name ?? '';
  const targets = refs.flatMap(({ name, target }) =>
    ['FIRST', 'SECOND'].map((sample) => `${sample}.${name} = await store.createRow('${target.table}');`),
  );
  const unknownIds = refs.map(
    ({ name }) =>
      `expect(brief(await client.post('/${many}', { ...FIRST, ${name}: id }))).toBe('422 validation_failed ${name}:not_found');
      expect(brief(await client.patch(\`/${many}/\${id}\`, { ${name}: id }))).toBe('422 validation_failed ${name}:not_found');`,
  );

  return `${head}

  const FIRST = ${objectOf(fields, ({ samples }) => samples[0])};
  const SECOND = ${objectOf(fields, ({ samples }) => samples[1])};${when(owned, "\nconst PASSWORD = 'seven green kettles';")}

  let client: Client;
  const create = (values: object) => ok(client.post<{ id: string }>('/${many}', values));
  beforeEach(async () => {
    await store.sql('DELETE FROM "${table}"');
    client = await store.register(${owned ? "'user', { password: PASSWORD }" : "'editor'"});
    ${targets.join('\n')}
  });

  it('creates, reads, edits, replaces and deletes ${aThing}', async () => {
    const created = await create(FIRST);
    const path = \`/${many}/\${created.id}\`;
    const required = ${objectOf(required, (field) => `FIRST.${field.name}`)};

    expect(created).toMatchObject(FIRST);
    expect(await ok(client.get(path))).toEqual(created);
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

  ${when(
    refs.length > 0,
    `it('refuses an id that is not in the table it points at', async () => {
      const { id } = await create(FIRST);

      ${unknownIds.join('\n')}
    });`,
  )}

  ${listTest(feature)}

  ${owned ? ownerTests(feature) : roleTest(feature)}
  `;
}

function listTest({ names: { many }, fields }: Feature): string {
  const filters = filtersOf(fields)
    .filter(({ field }) => field.target ?? field.samples[0] !== field.samples[1])
    .map(({ name, field, operator }) => {
      const sample = operator === '<=' ? 'FIRST' : 'SECOND';
      return `expect(await client.all(\`/${many}?${name}=\${${sample}.${field.name}}\`)).toMatchObject([${sample}]);`;
    });
  if (fields.some(isSearched))
    filters.unshift(`expect(await client.all('/${many}?q=SECOND')).toMatchObject([SECOND]);`);
  return `it('lists newest first, in pages${when(filters.length > 0, ', and by each filter')}', async () => {
    await create(FIRST);
    await create(SECOND);

    expect(await client.all('/${many}?limit=1')).toMatchObject([SECOND, FIRST]);
    ${filters.join('\n')}
  });`;
}

function ownerTests({ names: { many, table, things } }: Feature): string {
  return `it("hides a user's ${things} from everyone else", async () => {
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
}

function roleTest({ names: { many, things } }: Feature): string {
  return `it('lets users read ${things}, and only editors write them', async () => {
    const [row, user] = [await create(FIRST), await store.register()];

    expect(await user.all('/${many}')).toEqual([row]);
    expect(brief(await user.post('/${many}', FIRST))).toBe('403 forbidden');
  });`;
}
