import type pg from 'pg';
import type { Settings } from '#core/config/settings.js';
import { migrationNames, type MigrationSource } from '#core/database/connection-options.js';
import { checkStore } from './check-store.js';
import { appliedMigrations } from './connection.js';
import { failure, type Finding, passed, warning } from './finding.js';
import { ORDERS_OFF_MONEY, ORDERS_OFF_UNITS, VARIANTS_OFF_LEDGER, VARIANTS_OFF_RESERVED } from './sums.js';

const GIVEN_UP = `SELECT task_identifier AS name FROM graphile_worker.jobs WHERE attempts >= max_attempts AND locked_at IS NULL`;
const RETRYING = `SELECT task_identifier AS name FROM graphile_worker.jobs WHERE last_error IS NOT NULL AND attempts < max_attempts`;
const OVERDUE = `SELECT task_identifier AS name FROM graphile_worker.jobs WHERE run_at < now() - interval '10 minutes' AND attempts < max_attempts AND locked_at IS NULL`;

/** The schema, the jobs and the books. Each statement sees one moment, so a running store does not disturb it. */
export async function checkData(
  client: pg.Client,
  settings: Settings,
  migrations: MigrationSource[],
): Promise<Finding[]> {
  const [applied, known] = [await appliedMigrations(client), await migrationNames(migrations)];
  const pending = known.filter((name) => !applied.includes(name));
  if (pending.length > 0)
    return [
      (settings.MIGRATE_ON_START ? warning : failure)(
        'migrations',
        `${pending.length} are pending, so the data was not checked. Run "tillhouse migrate".`,
      ),
    ];
  const unknown = applied.filter((name) => !known.includes(name));

  const listed = async (query: string): Promise<string | undefined> => {
    const { rows } = await client.query<{ name: string; total: string }>(
      `SELECT name, sum(count(*)) OVER () AS total FROM (${query}) found GROUP BY 1 ORDER BY 1 LIMIT 5`,
    );
    return (
      rows[0] &&
      `${rows[0].total} (${rows.map(({ name }) => name.replace(/\p{Cc}/gu, ' ')).join(', ')}${rows.length === 5 ? ', …' : ''})`
    );
  };
  const [givenUp, retrying, overdue] = [await listed(GIVEN_UP), await listed(RETRYING), await listed(OVERDUE)];
  const [stock, reserved] = [await listed(VARIANTS_OFF_LEDGER), await listed(VARIANTS_OFF_RESERVED)];
  const orders = await listed(`${ORDERS_OFF_MONEY} UNION ${ORDERS_OFF_UNITS}`);
  const admins = await listed(`SELECT email AS name FROM users WHERE active AND 'admin' = ANY (roles)`);

  return [
    unknown.length > 0
      ? warning(
          'migrations',
          `This release does not know ${unknown.join(', ')}. Unless they are your own, run the newer release.`,
        )
      : passed('migrations', 'All are applied.'),
    !admins && warning('admins', 'The store has none. Run "tillhouse admin create".'),
    ...(await checkStore(client, settings)),
    givenUp
      ? failure('jobs', `Given up: ${givenUp}. Read why at /admin/jobs, mend the cause, and retry them.`)
      : passed('jobs', 'None was given up.'),
    retrying && warning('jobs', `Failing, and tried again: ${retrying}. Read why at /admin/jobs.`),
    overdue &&
      warning('jobs', `Due for over ten minutes: ${overdue}. Run "tillhouse worker", or a server with RUN_JOBS=true.`),
    stock
      ? failure(
          'stock',
          `Variants that differ from their ledger: ${stock}. Something wrote to the tables directly. Set variants.stock to the sum of its stock_movements and on_hand to that plus reserved, then adjust it in the back office.`,
        )
      : passed('stock', 'Every stock equals its ledger.'),
    reserved &&
      failure(
        'stock',
        `Variants whose reserved units are not those that orders hold: ${reserved}. Something wrote to the tables directly. Set variants.reserved to the open units of its order_lines, then count its stock.`,
      ),
    orders
      ? failure(
          'orders',
          `Orders that do not add up: ${orders}. Something wrote to the tables directly. Restore a backup elsewhere, and copy their rows from it.`,
        )
      : passed('orders', 'Every order adds up.'),
  ].filter((finding) => typeof finding === 'object');
}
