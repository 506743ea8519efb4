import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { Redis as Client } from 'ioredis';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { Metrics } from '#core/telemetry/metrics.js';

/** After a failure Redis is skipped for this long, so that a hanging server slows few requests. */
const BACKOFF_MS = 2000;

/** The optional Redis connection. Every caller has a fallback for when it is unavailable. */
@Injectable()
export class Redis implements OnApplicationShutdown {
  /** Keeps stores that share a Redis apart. */
  readonly prefix: string;
  private readonly clients: Client[] = [];
  private main?: Promise<Client>;
  private backoffUntil = 0;
  private unavailable = false;

  constructor(
    private readonly settings: Settings,
    private readonly logger: Logger,
    keyring: Keyring,
    metrics: Metrics,
  ) {
    this.prefix = `tillhouse:${keyring.derive('redis', 'prefix').slice(0, 8)}:`;
    if (settings.REDIS_URL)
      metrics.gauge(
        'redis_up',
        'Whether Redis answers',
        async () => [[{}, (await this.tryCommand((client) => client.ping())) ? 1 : 0]],
        { shared: true },
      );
  }

  /** `undefined` when there is no Redis, or it did not answer. */
  async tryCommand<T>(command: (client: Client) => Promise<T>): Promise<T | undefined> {
    if (!this.settings.REDIS_URL || performance.now() < this.backoffUntil) return undefined;
    try {
      const answer = await command(await (this.main ??= this.connect()));
      if (this.unavailable) this.logger.info('Redis is back');
      this.unavailable = false;
      return answer;
    } catch (error) {
      if (!this.unavailable) this.logger.warn('Redis is away', { error: errorFields(error).error });
      this.unavailable = true;
      this.backoffUntil = performance.now() + BACKOFF_MS;
      return undefined;
    }
  }

  /** Opens a connection that reconnects by itself, and fails commands at once while it is down. */
  async connect(): Promise<Client> {
    const { Redis: Client } = await import('ioredis');
    const client = new Client(this.settings.REDIS_URL ?? '', {
      ...{ lazyConnect: true, enableOfflineQueue: false, maxRetriesPerRequest: 0, autoResubscribe: false },
      ...{ connectTimeout: 1000, commandTimeout: 1000, retryStrategy: (): number => 500 },
    });
    // A failure is reported by the command that meets it.
    this.clients.push(client.on('error', () => undefined));
    await client.connect().catch(() => undefined);
    return client;
  }

  async onApplicationShutdown(): Promise<void> {
    this.backoffUntil = Infinity;
    await this.main;
    for (const client of this.clients) client.disconnect();
  }
}
