import { Injectable, Module } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { defineEvent, Subscribe } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { JobHandlers } from '#core/messaging/jobs/job-handlers.js';
import { defineJob, Handle, Scheduled } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { StockLow } from '#modules/catalog/catalog.events.js';
import { OrderPlaced } from '#modules/orders/orders.events.js';
import { brief, ok } from './support/client.js';
import { cart, createVariant } from './support/factories.js';
import { useStore, withStore } from './support/store.js';
import { eventually, holdLocks } from './support/waiting.js';

const Rang = defineEvent('bell.rang');
const Chore = defineJob('test.chore', { maxAttempts: 2 });
const state = {};

@Injectable()
class Listener {
  constructor(private readonly database: Database) {}

  @Subscribe('test.steady', Rang, StockLow)
  async steady(event) {
    state.heard.push(event);
  }

  @Subscribe('test.flaky', Rang)
  async flaky({ data }) {
    if (data.breaks && state.broken) throw new Error('flaky broke');
    state.flaky.push(data.id);
  }

  @Subscribe('test.reader', OrderPlaced)
  async reader(event) {
    state.read.push({
      event,
      order: await this.database.first(sql`SELECT total FROM orders WHERE id = ${event.data.id}`),
    });
  }

  @Handle(Chore)
  async chore(payload) {
    state.chores.push(payload);
    await state.gate;
    if (state.broken) throw new Error('chore broke');
  }

  @Scheduled('test.tick', '* * * * *')
  async tick() {
    state.ticked = true;
  }
}

@Module({ providers: [Listener] })
class ListenerModule {}

const options = { modules: [ListenerModule] };
const store = useStore({}, options);
const inUnit = (work, { app } = store) => app.get(UnitOfWork).run(work);
const ring = (data) => store.app.get(Events).publish(Rang, data);
const heard = () => state.heard.map(({ data }) => data.id);
beforeEach(
  () => void Object.assign(state, { heard: [], flaky: [], read: [], chores: [], broken: false, gate: undefined }),
);

describe('an event', () => {
  it('exists exactly when its change is committed', async () => {
    const undone = (id) => async () => {
      ring({ id });
      throw new Error('undone');
    };

    await expect(inUnit(undone('rolled back'))).rejects.toThrow('undone');
    await inUnit(async () => {
      await expect(store.app.get(UnitOfWork).savepoint(undone('in a savepoint'))).rejects.toThrow('undone');
      await store.app.get(UnitOfWork).savepoint(async () => ring({ id: 'kept' }));
    });

    await store.settled();
    expect(heard()).toEqual(['kept']);
    expect(() => ring({ id: 'outside' })).toThrow('needs a running unit of work');
  });

  it('takes its change with it when it cannot be stored', async () => {
    const change = (data) => async () => {
      await store.app.get(Database).rows(sql`INSERT INTO milestones (name) VALUES ('half done')`);
      ring(data);
    };

    await expect(inUnit(change({ id: 1n }))).rejects.toThrow('BigInt');
    await expect(inUnit(change({ id: '\0' }))).rejects.toThrow('Unicode');

    expect(await store.sql(`SELECT FROM milestones WHERE name = 'half done'`)).toEqual([]);
  });

  it('is published once by a unit of work that is run again', async () => {
    let attempts = 0;
    await inUnit(async () => {
      ring({ id: `attempt ${++attempts}` });
      if (attempts === 1)
        await store.app.get(Database).rows(sql`DO $$ BEGIN RAISE 'again' USING ERRCODE = '40001'; END $$`);
    });

    await store.settled();
    expect(heard()).toEqual(['attempt 2']);
  });

  it('finds its data committed, and names who caused it in which request', async () => {
    const variant = await createVariant(store, { stock: null });

    const { body, headers } = await store.admin.post('/orders', cart([variant, 3]));

    await store.settled();
    const origin = { actorId: store.admin.user.id, requestId: headers.get('x-request-id') };
    expect(state.read).toMatchObject([
      { event: { type: 'order.placed', data: { id: body.id }, ...origin }, order: { total: 3000 } },
    ]);
  });

  it('tells of low stock once, as it crosses the threshold', async () => {
    const variant = await createVariant(store, { stock: 8 });

    for (const quantity of [2, 1, 1]) await ok(store.admin.post('/orders', cart([variant, quantity])));

    await store.settled();
    expect(state.heard).toMatchObject([{ type: 'stock.low', data: { id: variant.id, stock: 5 } }]);
  });

  it('is neither held up nor repeated by a subscriber that fails, which an admin can retry', async () => {
    state.broken = true;
    await inUnit(() => ring({ id: 'first', breaks: true }));
    await inUnit(() => ring({ id: 'second' }));
    await store.settled();
    const failed = await store.admin.all('/failed-jobs');

    expect([heard().sort(), state.flaky]).toEqual([['first', 'second'], ['second']]);
    expect(failed).toMatchObject([{ name: 'test.flaky', error: 'flaky broke', nextTryAt: expect.any(String) }]);

    state.broken = false;
    expect(brief(await store.admin.post(`/failed-jobs/${failed[0].id}/retry`))).toBe('202');
    await store.settled();
    expect([heard().length, state.flaky, await store.admin.all('/failed-jobs')]).toEqual([2, ['second', 'first'], []]);
    expect(brief(await store.admin.post(`/failed-jobs/${failed[0].id}/retry`))).toBe('404 not_found');
  });
});

describe('a job', () => {
  const add = (payload, when = undefined, own = store) =>
    inUnit(() => own.app.get(Jobs).add(Chore, payload, when), own);

  it('is tried again after a pause, and kept when its tries are used up', async () => {
    state.broken = true;
    await add({ room: 1 });

    const [failed] = await eventually(async () => {
      const jobs = await store.admin.all('/failed-jobs');
      return jobs[0]?.nextTryAt === null && jobs;
    });
    expect([failed.attempts, state.chores]).toEqual([2, [{ room: 1 }, { room: 1 }]]);

    state.broken = false;
    await ok(store.admin.post(`/failed-jobs/${failed.id}/retry`));
    await store.settled();
    expect(state.chores).toHaveLength(3);
  });

  it("does not use up the queue's numbers for kinds of job", async () => {
    const used = () => store.sql(`SELECT last_value FROM pg_sequences WHERE sequencename LIKE '%tasks_id_seq'`);
    const add = () => inUnit(() => store.app.get(Jobs).add(Chore, {}));
    await add();
    await store.settled();
    const [before] = await used();

    await add();

    await store.settled();
    expect([await used(), state.chores.length]).toEqual([[{ last_value: before.last_value }], 2]);
  });

  it('can be delayed', async () => {
    await add({ when: 'tomorrow' }, { runAt: new Date(Date.now() + 86_400_000) });
    await add({ when: 'soon' }, { runAt: new Date(Date.now() + 300) });

    await eventually(() => state.chores.length > 0);
    expect(state.chores).toEqual([{ when: 'soon' }]);
  });

  it('is left to a live worker however long it runs, and finished before a stop', () =>
    withStore(
      { JOB_LEASE_SECONDS: '2' },
      async (own) => {
        let finish;
        state.gate = new Promise((resolve) => (finish = resolve));
        await add({ long: true }, undefined, own);
        const overdue = `SELECT FROM graphile_worker.jobs WHERE locked_at < now() - interval '4 seconds'`;
        await eventually(async () => (await own.sql(overdue)).length === 1);

        const stopping = own.stop();
        setTimeout(finish, 200);
        await stopping;

        expect(state.chores).toHaveLength(1);
        expect(await own.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier = 'test.chore'`)).toEqual([]);
      },
      options,
    ));

  it('is run although the connection broke as it was handed over, or as others were marked done', () =>
    withStore(
      { JOB_LEASE_SECONDS: '1' },
      async (own) => {
        const add = (id) => inUnit(() => own.app.get(Jobs).add(Chore, { id }), own);
        const opens = [];
        for (const id of [1, 2]) {
          state.gate = new Promise((resolve) => opens.push(resolve));
          await add(id);
          await eventually(() => state.chores.length === id);
        }
        await own.sql(`
          SELECT graphile_worker.add_job('test.chore', '{"id": 3}');
          UPDATE graphile_worker._private_jobs SET locked_at = now(), locked_by = (SELECT worker_id FROM job_leases)
          WHERE payload ->> 'id' = '3'`);
        const gate = await holdLocks(own, 'SELECT FROM graphile_worker._private_jobs FOR UPDATE');
        for (const [at, open] of opens.entries()) {
          open();
          await gate.waiters(at + 1);
        }

        await own.sql(
          `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'tillhouse jobs'`,
        );

        await gate.release();
        await add(4);
        await own.settled();
        expect(new Set(state.chores.map(({ id }) => id))).toEqual(new Set([1, 2, 3, 4]));
      },
      options,
    ));

  it("is freed from a dead worker, while another program's stays with its worker", () =>
    withStore(
      { JOB_LEASE_SECONDS: '1' },
      async (own) => {
        await own.sql(`
          SELECT graphile_worker.add_job('test.chore', '{"id": 7}'), graphile_worker.add_job('theirs.work', '{"id": 8}');
          UPDATE graphile_worker._private_jobs SET locked_at = now() - interval '1 hour', locked_by = 'worker ' || (payload ->> 'id')
          WHERE payload ->> 'id' IN ('7', '8')`);
        await eventually(() => state.chores.some(({ id }) => id === 7));
        expect(
          await own.sql(`SELECT locked_by FROM graphile_worker.jobs WHERE task_identifier = 'theirs.work'`),
        ).toEqual([{ locked_by: 'worker 8' }]);
      },
      options,
    ));

  it('does not hold the others up when it outlives a lost connection', async () => {
    let open;
    state.gate = new Promise((resolve) => (open = resolve));
    await inUnit(() => store.app.get(Jobs).add(Chore, {}));
    await eventually(() => state.chores.length === 1);
    const starts = () => store.logs.filter(({ msg }) => msg === 'running jobs').length;

    await store.sql(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'tillhouse jobs'`,
    );

    await eventually(() => starts() > 1);
    await inUnit(() => ring({ id: 'meanwhile' }));
    await eventually(() => heard().includes('meanwhile'));
    open();
    await store.settled();
    expect(state.chores).toHaveLength(1);
  });

  it('can be scheduled', async () => {
    expect(await eventually(() => state.ticked, 70_000)).toBe(true);
  }, 80_000);
});

it('cleans up what has expired, and nothing else', async () => {
  const [old, fresh] = [await store.register(), await store.register()];
  const variant = await createVariant(store);
  for (const client of [old, fresh])
    await ok(client.post('/orders', cart([variant, 1]), { 'idempotency-key': client.user.id }));
  await ok(fresh.post('/auth/refresh', { refreshToken: fresh.tokens.refreshToken }));
  await store.settled();
  await store.sql(`
    UPDATE sessions SET expires_at = now() WHERE user_id = '${old.user.id}';
    UPDATE account_links SET expires_at = now() WHERE user_id = '${old.user.id}';
    UPDATE refresh_tokens SET expires_at = now() WHERE used_at IS NOT NULL;
    UPDATE idempotency_records SET created_at = now() - CASE key WHEN '${old.user.id}' THEN interval '49h' ELSE '25h' END;
    INSERT INTO rate_limit_windows SELECT n, 1, now() + sign(n - 6000) * interval '1h' FROM generate_series(1, 6001) n;
    INSERT INTO provider_flows VALUES ('a', 'oidc', '', '', NULL, NULL, now()), ('b', 'oidc', '', '', NULL, NULL, now() + '1h')`);

  for (const { job, cron } of store.app.get(JobHandlers).all)
    if (cron) await inUnit(() => store.app.get(Jobs).add(job, {}));
  await store.settled();

  const left = {
    sessions: 2,
    refresh_tokens: 2,
    account_links: 1,
    idempotency_records: 1,
    rate_limit_windows: 1,
    provider_flows: 1,
  };
  for (const [table, count] of Object.entries(left))
    expect([table, (await store.sql(`SELECT FROM ${table}`)).length]).toEqual([table, count]);
  expect(brief(await fresh.get('/users/me'))).toBe('200');
});
