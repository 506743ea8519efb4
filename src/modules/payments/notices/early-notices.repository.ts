import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import type { ProviderNotice } from '../providers/payment-provider.js';
import type { EarlyNotice } from './early-notice.entity.js';

@Injectable()
export class EarlyNoticesRepository {
  constructor(private readonly database: Database) {}

  async add(provider: string, notice: ProviderNotice & { chargeReference: string }): Promise<void> {
    await this.database.rows(sql`
      INSERT INTO early_notices (provider, charge_reference, notice)
      VALUES (${provider}, ${notice.chargeReference}, ${JSON.stringify(notice)})`);
  }

  /** Those whose payment has been booked since, oldest first. */
  due(): Promise<Pick<EarlyNotice, 'id' | 'provider' | 'notice'>[]> {
    return this.database.rows(sql`
      SELECT n.id, provider, notice FROM early_notices n JOIN payments p USING (provider, charge_reference)
      WHERE p.status = 'succeeded' ORDER BY n.created_at LIMIT 100`);
  }

  async delete(id: string): Promise<void> {
    await this.database.rows(sql`DELETE FROM early_notices WHERE id = ${id}`);
  }

  purge(days: number): Promise<void> {
    return this.database.purge('early_notices', sql`created_at < now() - make_interval(days => ${days})`);
  }
}
