import { randomUUID } from 'node:crypto';
import type { Settings } from '#core/config/settings.js';
import type { MigrationSource } from '#core/database/connection-options.js';
import { storageOf, uploadsFolder } from '#core/files/storage.js';
import { verifyMailServer } from '#core/messaging/mail/mailer.js';
import { checkData } from './check-data.js';
import { lacksEmbeddedStore, withConnection } from './connection.js';
import { failure, type Finding, passed, warning } from './finding.js';

/** Looks at all that a store needs in production. It changes nothing, but for one file that it writes and deletes. */
export async function examine(settings: Settings, migrations: MigrationSource[] = []): Promise<Finding[]> {
  return [
    ...checkSettings(settings),
    ...(await checkDatabase(settings, migrations)),
    await checkMail(settings),
    await checkRedis(settings),
    await checkStorage(settings),
  ];
}

function checkSettings(settings: Settings): Finding[] {
  const { SECRET_KEY = '', PUBLIC_URL } = settings;
  const concerns = [
    settings.NODE_ENV !== 'production' && 'This is not production mode. Set NODE_ENV=production.',
    !PUBLIC_URL.startsWith('https:') &&
      "Links and cookies are not secure. Set PUBLIC_URL to the store's https address.",
    PUBLIC_URL.startsWith('https:') && settings.TRUST_PROXY === 0 && 'All clients count as the proxy. Set TRUST_PROXY.',
    !settings.RATE_LIMIT && 'Passwords can be guessed without limit. Remove RATE_LIMIT=off.',
    settings.WEBHOOKS_ALLOW_PRIVATE &&
      'Webhooks can reach your own network. Remove WEBHOOKS_ALLOW_PRIVATE, unless you need that.',

    settings.STRIPE_SECRET_KEY?.includes('_test_') && 'Stripe is in test mode. Set its live keys.',
  ].filter((concern) => typeof concern === 'string');
  const secret = !SECRET_KEY
    ? warning(
        'secret',
        'It is generated. Set SECRET_KEY to the text of DATA_DIR/secret-key, and keep a copy apart from the backups.',
      )
    : SECRET_KEY.length < 32 || new Set(SECRET_KEY).size < 10
      ? warning(
          'secret',
          'It is easy to guess. Make one with "openssl rand -base64 32"; docs/operations.md says what changing it costs.',
        )
      : passed('secret', 'It is long enough.');
  return [
    ...(concerns.length > 0
      ? concerns.map((concern) => warning('settings', concern))
      : [passed('settings', 'They suit production.')]),
    secret,
  ];
}

async function checkDatabase(settings: Settings, migrations: MigrationSource[]): Promise<Finding[]> {
  const embedded = warning(
    'database',
    'It is the embedded one. Move to a server with "tillhouse backup" and "tillhouse restore".',
  );
  if (lacksEmbeddedStore(settings))
    return [warning('database', 'There is none yet. Set DATABASE_URL, or run "tillhouse start".')];
  try {
    return await withConnection(settings, async (client) => {
      const {
        rows: [server],
      } = await client.query<{ version: string; durable: boolean }>(`
  SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
    current_setting('fsync')::boolean AND current_setting('synchronous_commit') <> 'off' AS durable`);
      const found = server?.durable
        ? passed('database', `PostgreSQL ${server.version} answers.`)
        : failure('database', 'A crash can lose accepted orders. Turn fsync and synchronous_commit on.');
      return [found, ...(settings.DATABASE_URL ? [] : [embedded]), ...(await checkData(client, settings, migrations))];
    });
  } catch (error) {
    return [failure('database', `${reasonOf(error)} Check that PostgreSQL runs, and the address and password.`)];
  }
}

async function checkMail(settings: Settings): Promise<Finding> {
  if (!settings.SMTP_URL)
    return warning('mail', 'It is written to files, and reaches no one. Set SMTP_URL and MAIL_FROM.');
  return verifyMailServer(settings).then(
    () => passed('mail', 'The server answers.'),
    (error: unknown) => failure('mail', `${reasonOf(error)} Check SMTP_URL.`),
  );
}

async function checkRedis({ REDIS_URL }: Settings): Promise<Finding> {
  if (!REDIS_URL) return passed('redis', 'It is not used, and not needed.');
  const client = new (await import('ioredis')).Redis(REDIS_URL, {
    lazyConnect: true,
    retryStrategy: () => null,
    connectTimeout: 5000,
    commandTimeout: 5000,
  });
  let cause: unknown;
  try {
    await client.on('error', (error) => (cause = error)).connect();
    await client.eval('return 1', 0);
    return passed('redis', 'It answers, and runs scripts.');
  } catch (error) {
    return failure('redis', `${reasonOf(cause ?? error)} Check REDIS_URL, or unset it.`);
  } finally {
    client.disconnect();
  }
}

async function checkStorage(settings: Settings): Promise<Finding> {
  const [storage, name] = [storageOf(settings), `doctor-${randomUUID()}`];
  const place = settings.S3_URL ? 'the bucket' : uploadsFolder(settings);
  try {
    await storage.put(name, Buffer.from(name), 'text/plain');
    const read = await storage.get(name);
    await storage.delete(name);
    if (read?.toString() !== name) throw new Error('A file did not come back as it was written.');
    return passed('storage', `Files can be kept in ${place}.`);
  } catch (error) {
    return failure(
      'storage',
      `${reasonOf(error)} Let the store write to ${place}, or check DATA_DIR and the S3 settings.`,
    );
  }
}

function reasonOf(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  return (message || String(code)).replace(/\s+/g, ' ').replace(/\.?$/, '.');
}
