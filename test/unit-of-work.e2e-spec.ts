import { DataSource } from 'typeorm';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { RolledBackError, UnitOfWork } from '#core/database/unit-of-work.js';
import { Category } from '#modules/catalog/categories/category.entity.js';
import { useStore } from './support/store.js';

const store = useStore({ DATABASE_POOL_SIZE: '2', RUN_JOBS: 'false' });
let unit, database, categories, hooks;
beforeEach(async () => {
  [unit, database, hooks] = [store.app.get(UnitOfWork), store.app.get(Database), []];
  categories = store.app.get(DataSource).getRepository(Category);
  await store.sql('DELETE FROM categories');
});

/** Writes a row, with a hook that records that it ran. */
async function write(slug) {
  await categories.save({ slug, name: slug });
  unit.afterCommit(() => hooks.push(slug));
}
const committed = async () => (await store.sql('SELECT slug FROM categories ORDER BY slug')).map(({ slug }) => slug);
const failing = (slug) => async () => {
  await write(slug);
  throw new Error('refused');
};
const ignore = () => undefined;

it('gives repositories and raw SQL one transaction, and commits at its end', async () => {
  const seen = await unit.run(async () => {
    await unit.run(() => write('a'));
    return {
      inside: await database.rows(sql`SELECT slug FROM categories`),
      outside: await committed(),
      hooks: [...hooks],
    };
  });

  expect(seen).toEqual({ inside: [{ slug: 'a' }], outside: [], hooks: [] });
  expect([await committed(), hooks]).toEqual([['a'], ['a']]);
});

it('rolls a nested call back with its caller', async () => {
  await expect(unit.run(() => unit.run(() => write('a')).then(failing('b')))).rejects.toThrow('refused');
  expect([await committed(), hooks]).toEqual([[], []]);
});

it('keeps units that run side by side apart', async () => {
  await Promise.allSettled([unit.run(failing('a')), unit.run(() => write('b')), unit.run(failing('c'))]);
  expect([await committed(), hooks]).toEqual([['b'], ['b']]);
});

it.each([
  ['SQL error', () => database.rows(sql`SELECT 1 / 0`).catch(ignore)],
  ['failure of a nested call', () => unit.run(failing('b')).catch(ignore)],
])('throws, and runs no hook, after a swallowed %s', async (_, swallow) => {
  await expect(unit.run(() => write('a').then(swallow))).rejects.toThrow(RolledBackError);
  expect([await committed(), hooks]).toEqual([[], []]);
});

it("undoes only a failed savepoint's writes and hooks", async () => {
  await unit.run(async () => {
    await write('a');
    await expect(unit.savepoint(() => write('b').then(() => write('a')))).rejects.toThrow('duplicate key');
    await unit.savepoint(async () => {
      await write('c');
      await expect(unit.savepoint(() => unit.run(failing('d')))).rejects.toThrow('refused');
    });
  });

  expect([await committed(), hooks]).toEqual(Array(2).fill(['a', 'c']));
});

it('runs the loser of a deadlock again, and its hooks once', async () => {
  const holding = {};
  const held = Object.fromEntries(
    ['x', 'y'].map((name) => [name, new Promise((resolve) => (holding[name] = resolve))]),
  );
  let attempts = 0;
  const cross = (first, second) =>
    unit.run(async () => {
      attempts++;
      await write(first);
      await database.lock(first);
      holding[first]();
      await held[second];
      await database.lock(second);
    });

  await Promise.all([cross('x', 'y'), cross('y', 'x')]);

  expect([attempts, await committed(), hooks.sort()]).toEqual([3, ['x', 'y'], ['x', 'y']]);
});

it.each([
  ['40001', 4],
  ['23505', 1],
])('tries work that keeps failing with %s %i times', async (code, expected) => {
  let attempts = 0;
  const work = () => categories.query(`DO $$ BEGIN RAISE 'attempt ${++attempts}' USING ERRCODE = '${code}'; END $$`);
  await expect(unit.run(work)).rejects.toThrow(`attempt ${expected}`);
});

it('logs a failed hook, and goes on with the others', async () => {
  await unit.run(async () => {
    unit.afterCommit(() => Promise.reject(new Error('hook broke')));
    await write('a');
  });

  expect(hooks).toEqual(['a']);
  expect(store.logs.at(-1)).toMatchObject({ level: 'error', error: 'hook broke' });
});

it('refuses a call that outlives its unit, and a hook without one', async () => {
  let resume, late;
  await unit.run(async () => {
    late = new Promise((resolve) => (resume = resolve)).then(() => write('late'));
  });
  resume();

  await expect(late).rejects.toThrow('already ended');
  expect(() => unit.afterCommit(ignore)).toThrow('needs a running unit of work');
  expect(await committed()).toEqual([]);
});
