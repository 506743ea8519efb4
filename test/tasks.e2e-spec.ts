import { TaskCompleted } from '#modules/tasks/tasks.events.js';
import { brief, ok, tally } from './support/client.js';
import { atOnce } from './support/factories.js';
import { listenTo } from './support/listener.js';
import { PASSWORD, useStore } from './support/store.js';

const FIRST = { title: 'First', description: 'First\ntext', done: false, dueDate: '2027-03-01' };
const SECOND = { title: 'Second', description: 'Second text', done: true, dueDate: '2027-04-01' };

const completions = listenTo(TaskCompleted);
const store = useStore({}, { modules: [completions.module] });
const create = (values) => ok(client.post('/tasks', values));
let client;
beforeEach(async () => {
  await store.sql('DELETE FROM "tasks"');
  client = await store.register();
});

it('creates, reads, edits, replaces and deletes a task', async () => {
  const created = await client.post('/tasks', FIRST);
  const path = created.headers.get('location');
  const required = { title: 'First' };

  expect(created.body).toMatchObject(FIRST);
  expect(await ok(client.get(path))).toEqual(created.body);
  expect(await ok(client.patch(path, SECOND))).toMatchObject(SECOND);
  expect(await ok(client.patch(path, {}))).toMatchObject(SECOND);
  expect(await ok(client.put(path, required))).toMatchObject({
    ...required,
    description: null,
    done: false,
    dueDate: null,
  });
  expect(brief(await client.delete(path))).toBe('204');
  expect(brief(await client.get(path))).toBe('404 not_found');
});

it('refuses a guest, a value of the wrong type, and an edit of another version', async () => {
  const { id } = await create(FIRST);

  expect(brief(await store.guest.get('/tasks'))).toBe('401 unauthenticated');
  expect(brief(await client.post('/tasks', { ...FIRST, title: [] }))).toMatch(/^422 validation_failed title:/);
  expect(brief(await client.patch(`/tasks/${id}`, SECOND, { 'if-match': '"stale"' }))).toBe('412 precondition_failed');
});

it.each([
  [{}, SECOND, FIRST],
  [{ q: 'SECOND' }, SECOND],
  [{ done: SECOND.done }, SECOND],
  [{ dueDateFrom: SECOND.dueDate }, SECOND],
  [{ dueDateTo: FIRST.dueDate }, FIRST],
])('lists newest first, in pages, by %j', async (...[filter, ...expected]) => {
  await create(FIRST);
  await create(SECOND);

  expect(await client.all(`/tasks?limit=1&${new URLSearchParams(filter)}`)).toMatchObject(expected);
});

it("hides a user's tasks from everyone else", async () => {
  const { id } = await create(FIRST);

  for (const other of [await store.register(), store.admin]) {
    const answers = [
      await other.get(`/tasks/${id}`),
      await other.patch(`/tasks/${id}`, SECOND),
      await other.delete(`/tasks/${id}`),
    ];
    expect(answers.map(brief)).toEqual(Array(3).fill('404 not_found'));
    expect(await other.all('/tasks')).toEqual([]);
  }
});

it('deletes them when their owner closes the account', async () => {
  await create(FIRST);

  await ok(client.post('/auth/close-account', { password: PASSWORD }));

  await store.settled();
  expect(await store.sql('SELECT FROM "tasks"')).toEqual([]);
});

it('stops at 1,000 tasks, also when several come at once', async () => {
  await store.sql(`INSERT INTO tasks (owner_id, title, done) SELECT $1, 'Old', false FROM generate_series(1, 999)`, [
    client.user.id,
  ]);

  expect(tally(await atOnce(4, () => client.post('/tasks', FIRST)))).toEqual({ 201: 1, '409 too_many_tasks': 3 });
});

it('tells once that a task is completed', async () => {
  const { id } = await create(FIRST);

  await atOnce(3, () => ok(client.patch(`/tasks/${id}`, { done: true })));

  await store.settled();
  expect(completions.heard.filter(({ data }) => data.id === id)).toMatchObject([{ actorId: client.user.id }]);
});
