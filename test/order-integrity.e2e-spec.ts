import fc from 'fast-check';
import { brief, ok } from './support/client.js';
import { atOnce, cart, createProduct, createVariant, stockOf, sum, times } from './support/factories.js';
import { useStore } from './support/store.js';

const store = useStore({ RUN_JOBS: 'false' });
let customer;
beforeAll(async () => (customer = await store.register()));

describe('a failure after each write of an order', () => {
  const JOBS = 'graphile_worker._private_jobs';
  const TABLES = ['idempotency_records', 'orders', 'order_lines', 'variants', 'stock_movements', JOBS];
  const contents = () => Promise.all(TABLES.map((table) => store.sql(`SELECT * FROM ${table} t ORDER BY t::text`)));
  beforeAll(() =>
    store.sql(`CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'injected'; END $$`),
  );

  it.each([
    ['idempotency_records', 'INSERT', ''],
    ['orders', 'INSERT', ''],
    ['order_lines', 'INSERT', ''],
    ['idempotency_records', 'UPDATE', ''],
    ['variants', 'UPDATE', ''],
    ['stock_movements', 'INSERT', ''],
    [JOBS, 'INSERT', ''],
    ['orders', 'INSERT', 'INITIALLY DEFERRED'],
  ])('leaves no trace: %s %s %s', async (table, write, atCommit) => {
    const variants = await atOnce(2, () => createVariant(store));
    const place = () =>
      customer.post('/orders', cart([variants[0], 1], [variants[1], 2]), { 'idempotency-key': variants[0].id });
    const before = await contents();
    await store.sql(
      `CREATE CONSTRAINT TRIGGER fail AFTER ${write} ON ${table} ${atCommit} FOR EACH ROW EXECUTE FUNCTION fail()`,
    );

    const failed = await place();
    await store.sql(`DROP TRIGGER fail ON ${table}`);

    expect(brief(failed)).toBe('500 internal_error');
    expect(await contents()).toEqual(before);
    expect(brief(await place())).toBe('201');
  });
});

describe('statements', () => {
  const count = async (request) => (await store.statementsOf(() => ok(request()))).length;

  it('are at most 10 for an order, with 1 line or 50', async () => {
    const { variants } = await createProduct(store, { variants: times(50, () => ({ price: 1, stock: 9 })) });
    const place = (lines) => () =>
      ok(
        customer.post('/orders', cart(...variants.slice(0, lines).map((one) => [one, 1])), {
          'idempotency-key': `k${lines}`,
        }),
      );

    const [one, fifty] = [await store.statementsOf(place(1)), await store.statementsOf(place(50))];

    expect(fifty).toEqual(one);
    expect(one.filter((statement) => statement.includes('add_jobs'))).toHaveLength(1);
    expect(one.length).toBeLessThanOrEqual(10);
    expect([one[0], one[1], one.at(-1)]).toEqual([expect.stringContaining('sessions'), 'START TRANSACTION', 'COMMIT']);
  });

  it('are as many for a product of 500 variants as for one of 1', async () => {
    const counts = [];
    for (const size of [1, 500]) {
      const path = `/products/size-${size}`;
      const variants = times(size, (index) => ({ sku: `${size}-${index}`, price: 1, stock: 1 }));
      counts.push([
        await count(() => store.admin.post('/products', { name: `Size ${size}`, variants })),
        await count(() => store.admin.get(path)),
        await count(() => store.admin.patch(path, { name: 'Renamed' })),
        await count(() => store.admin.post(`${path}/variants`, { price: 1, stock: 1 })),
        await count(() => store.admin.delete(path)),
      ]);
    }
    expect(counts[1]).toEqual(counts[0]);
  });

  it('are as many for a list of 5 as for one of 1', async () => {
    const variant = await createVariant(store);
    await atOnce(5, async (index) => {
      await Promise.all([
        store.register(),
        createProduct(store),
        ok(store.admin.post('/categories', { name: `C${index}` })),
      ]);
      await ok(customer.post('/orders', cart([variant, 1])));
    });

    for (const path of ['/products', '/categories', '/orders', '/users', `/variants/${variant.id}/stock-movements`]) {
      expect((await ok(store.admin.get(`${path}?limit=5`))).items).toHaveLength(5);
      const counts = [
        await count(() => store.admin.get(`${path}?limit=1`)),
        await count(() => store.admin.get(`${path}?limit=5`)),
      ];
      expect([path, ...counts]).toEqual([path, counts[0], counts[0]]);
    }
  });
});

it('keeps stock, ledger and orders in agreement under random orders, cancels and adjustments', async () => {
  const which = fc.nat(2);
  const lines = fc.array(fc.tuple(which, fc.integer({ min: 1, max: 4 })), { minLength: 1, maxLength: 4 });
  const step = fc.oneof(
    fc.record({ lines }),
    fc.record({ cancel: fc.nat(20) }),
    fc.record({ which, delta: fc.integer({ min: -6, max: 6 }).filter(Boolean) }),
  );
  const rounds = fc.array(fc.array(step, { minLength: 2, maxLength: 6 }), { minLength: 3, maxLength: 5 });
  const seen = new Set();

  const agreement = fc.asyncProperty(rounds, async (steps) => {
    const buyer = await store.register();
    const { variants } = await createProduct(store, { variants: times(3, () => ({ price: 100, stock: 8 })) });
    const supplied = [8, 8, 8];
    const placed = [];
    const take = async ({ lines, cancel, which, delta }) => {
      if (lines) {
        const answer = await buyer.post(
          '/orders',
          cart(...lines.map(([index, quantity]) => [variants[index], quantity])),
        );
        if (answer.status === 201) placed.push(answer.body.id);
        seen.add(`order ${brief(answer)}`);
      } else if (delta) {
        const answer = await store.admin.post(`/variants/${variants[which].id}/stock-adjustments`, {
          delta,
          reason: 'Count',
        });
        if (answer.status === 201) supplied[which] += delta;
        seen.add(`adjust ${brief(answer)}`);
      } else if (placed.length > 0) {
        seen.add(`cancel ${brief(await buyer.post(`/orders/${placed[cancel % placed.length]}/cancel`))}`);
      }
    };
    for (const round of steps) await Promise.all(round.map(take));

    const orders = await buyer.all('/orders');
    expect(orders.map((order) => order.id).sort()).toEqual(placed.sort());
    const held = orders.filter((order) => order.status !== 'cancelled').flatMap((order) => order.items);
    for (const [index, variant] of variants.entries()) {
      const left =
        supplied[index] - sum(held.filter((line) => line.variantId === variant.id).map((line) => line.quantity));
      const ledger = (await store.admin.all(`/variants/${variant.id}/stock-movements`)).reverse();
      const running = ledger.map((_, end) => sum(ledger.slice(0, end + 1).map((movement) => movement.delta)));
      expect(ledger.map((movement) => movement.stock)).toEqual(running);
      expect([await stockOf(store, variant), running.at(-1)]).toEqual([left, left]);
      expect(Math.min(...running)).toBeGreaterThanOrEqual(0);
    }
  });
  await fc.assert(agreement, { seed: 7, numRuns: 15 });

  expect([...seen].sort()).toEqual([
    ...['adjust 201', 'adjust 409 insufficient_stock', 'cancel 200', 'cancel 409 invalid_transition'],
    ...['order 201', 'order 409 insufficient_stock'],
  ]);
});
