import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import pg from 'pg';
import { DatabaseServer } from '../../core/database/database-server.js';
import { Database } from '../../core/database/database.js';
import { sql } from '../../core/database/sql.js';

export interface Notice {
  type: string;
  id: string;
  /** A new order status, or a stock figure. */
  value?: unknown;
}

/** Carries notices to every instance, through PostgreSQL's NOTIFY. */
@Injectable()
export class LiveChannel implements OnModuleDestroy {
  private listener?: Promise<pg.Client>;

  constructor(
    private readonly database: Database,
    private readonly server: DatabaseServer,
  ) {}

  async send(notice: Notice): Promise<void> {
    await this.database.rows(sql`SELECT pg_notify('live', ${JSON.stringify(notice)})`);
  }

  /** Opens the listening connection, unless it is open. After `lost`, the next call opens another. */
  async listen(hear: (notice: Notice) => void, lost: () => void): Promise<void> {
    await (this.listener ??= this.connect(hear, lost));
  }

  async onModuleDestroy(): Promise<void> {
    await (await this.listener?.catch(() => undefined))?.end();
  }

  private async connect(hear: (notice: Notice) => void, lost: () => void): Promise<pg.Client> {
    const client = new pg.Client({
      connectionString: this.server.url,
      application_name: 'tillhouse live',
      connectionTimeoutMillis: 5000,
      keepAlive: true,
    });
    // An error is followed by the end, which is where it is dealt with.
    client.on('error', () => undefined);
    client.on('notification', ({ payload = '' }) => {
      hear(JSON.parse(payload) as Notice);
    });
    try {
      await client.connect();
      await client.query('LISTEN live');
    } catch (error) {
      this.listener = undefined;
      await client.end();
      throw error;
    }
    return client.once('end', () => {
      this.listener = undefined;
      lost();
    });
  }
}
