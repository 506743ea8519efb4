import { Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { ok } from '../support/client.js';
import { withStore } from '../support/store.js';
import { startPostgres } from './servers.js';

it('names the cure for a database with a CA of its own, and each cure works', async () => {
  const postgres = await startPostgres({ tls: true });
  const url = `${postgres.url.replace('127.0.0.1', 'localhost')}?sslmode=require`;
  const open = (DATABASE_URL) => DatabaseServer.open(new Settings({ DATABASE_URL }));

  await expect(open(url)).rejects.toThrow(/self-signed certificate.*sslrootcert=.*uselibpqcompat=true/);
  await open(`${url}&uselibpqcompat=true`);
  await withStore({ DATABASE_URL: `${url}&sslrootcert=${postgres.folder}/data/server.crt` }, async (store) => {
    await ok(store.guest.get('/products'));
    await store.settled();
    const connections = `SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name LIKE 'tillhouse%'`;
    expect(await store.sql(connections)).toEqual([{ ssl: true }]);
  });
});
