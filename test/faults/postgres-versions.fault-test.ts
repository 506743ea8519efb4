import { join } from 'node:path';
import { Settings } from '#core/config/settings.js';
import { backUp } from '#operations/back-up.js';
import { restore } from '#operations/restore.js';
import { createFolder } from '../support/database.js';
import { createOrder } from '../support/factories.js';
import { useStore, withStore } from '../support/store.js';
import { startPostgres } from './servers.js';

const SECRET_KEY = 'the same everywhere';
const store = useStore({ SECRET_KEY, DEMO_DATA: 'true', RUN_JOBS: 'false' });

it("moves a store to Debian's PostgreSQL and back to the embedded one, with every row", async () => {
  const { order } = await createOrder(store, store.admin);
  const [debian, embedded] = [(await startPostgres()).url, undefined].map((DATABASE_URL) => ({
    SECRET_KEY,
    DATABASE_URL,
    DATA_DIR: createFolder(),
  }));
  let file = join(createFolder(), 'store.zip');
  const { digests, sequences } = await backUp(new Settings(store.environment), file);

  for (const place of [debian, embedded]) {
    await restore(new Settings(place), file);
    file = join(createFolder(), 'store.zip');
    expect(await backUp(new Settings(place), file)).toMatchObject({ digests, sequences });
  }

  await withStore(debian, async (moved) => {
    expect((await createOrder(moved, moved.admin)).order.number).toBe(String(Number(order.number) + 1));
  });
});
