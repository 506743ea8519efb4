import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { Database } from '#core/database/database.js';
import { isMigrated } from '#core/database/migrate.js';
import { sql } from '#core/database/sql.js';

@Injectable()
export class SetupRepository {
  constructor(
    private readonly database: Database,
    private readonly dataSource: DataSource,
  ) {}

  isMigrated(): Promise<boolean> {
    return isMigrated(this.dataSource);
  }

  /** Makes instances that start together take turns. */
  lock(): Promise<void> {
    return this.database.lock('setup');
  }

  /** True the first time only. */
  async recordMilestone(milestone: string): Promise<boolean> {
    const insert = sql`INSERT INTO milestones (name) VALUES (${milestone}) ON CONFLICT DO NOTHING RETURNING name`;
    return (await this.database.rows(insert)).length > 0;
  }
}
