import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import pg from 'pg';
import { Settings } from '#core/config/settings.js';
import { DatabaseServer } from '#core/database/database-server.js';
import { Database, type Selection } from '#core/database/database.js';
import { Redis } from '#core/database/redis.js';
import { sql } from '#core/database/sql.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';

export interface Topic<Message> {
  readonly name: string;
  /** Never set. It only carries the type. */
  readonly message?: Message;
}

export interface Listener<Message> {
  onMessage: (message: Message) => unknown;
  /** Called when the connection was lost. Messages may have been missed, and the listener must call `listen` again. */
  onDisconnect: () => unknown;
}

const notifyExpression = (texts: string[]): Selection => ({
  value: sql`(SELECT count(pg_notify('tillhouse', text)) FROM json_array_elements_text(${JSON.stringify(texts)}) text)`,
});

/**
 * Sends short messages to every process, without storing them. They go through Redis if it is available, and otherwise
 * through PostgreSQL's NOTIFY, so listeners subscribe to both.
 */
@Injectable()
export class Broadcast implements OnApplicationShutdown {
  private readonly listeners = new Map<Listener<never>, string>();
  private postgres?: Promise<pg.Client>;
  private subscribed?: Promise<void>;

  constructor(
    private readonly database: Database,
    private readonly databaseServer: DatabaseServer,
    private readonly redis: Redis,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Sends a message of at most 8,000 bytes if the running unit of work commits. */
  send<Message>({ name }: Topic<Message>, message: Message): void {
    const text = JSON.stringify([name, message]);
    if (this.settings.REDIS_URL) this.unitOfWork.afterCommit(() => this.publish(text));
    else this.database.atCommit(notifyExpression, text);
  }

  /** Subscribes to a topic, connecting first if needed. Returns a function that unsubscribes. */
  async listen<Message>({ name }: Topic<Message>, listener: Listener<Message>): Promise<() => void> {
    await (this.postgres ??= this.listenToPostgres());
    if (this.settings.REDIS_URL) await (this.subscribed ??= this.listenToRedis());
    this.listeners.set(listener, name);
    return () => this.listeners.delete(listener);
  }

  async onApplicationShutdown(): Promise<void> {
    await (await this.postgres?.catch(() => undefined))?.end();
  }

  private async publish(text: string): Promise<void> {
    const receivers = await this.redis.tryCommand((client) => client.publish(`${this.redis.prefix}broadcast`, text));
    if (receivers === undefined) await this.database.rows(sql`SELECT ${notifyExpression([text]).value}`);
  }

  private onMessage(text: string): void {
    let name: string, message: never;
    try {
      [name, message] = JSON.parse(text) as [string, never];
    } catch {
      // Anyone who can reach the database can send on the channel.
      return;
    }
    for (const [listener, topic] of this.listeners) if (topic === name) listener.onMessage(message);
  }

  private notifyDisconnect(): void {
    for (const { onDisconnect } of this.listeners.keys()) onDisconnect();
  }

  private async listenToRedis(): Promise<void> {
    const client = await this.redis.connect();
    const subscribe = (): Promise<unknown> => client.subscribe(`${this.redis.prefix}broadcast`).catch(() => undefined);
    client.on('message', (_: string, text: string) => {
      this.onMessage(text);
    });
    // Other processes may have reconnected earlier and sent messages that this one missed.
    client.on(
      'ready',
      () =>
        void subscribe().then(() => {
          this.notifyDisconnect();
        }),
    );
    await subscribe();
  }

  private async listenToPostgres(): Promise<pg.Client> {
    const client = new pg.Client({
      connectionString: this.databaseServer.directUrl,
      application_name: 'tillhouse live',
      connectionTimeoutMillis: 5000,
      keepAlive: true,
    });
    // Every error is followed by an 'end' event, which handles it.
    client
      .on('error', () => undefined)
      .on('notification', ({ payload = '' }) => {
        this.onMessage(payload);
      });
    try {
      await client.connect();
      await client.query('LISTEN tillhouse');
    } catch (error) {
      this.postgres = undefined;
      await client.end();
      throw error;
    }
    return client.once('end', () => {
      this.postgres = undefined;
      this.notifyDisconnect();
    });
  }
}
