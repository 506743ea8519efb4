import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';

@Injectable()
export class RateLimitsRepository {
  constructor(private readonly database: Database) {}

  /** Counts a try. The window starts with the first counted try. */
  count(key: string, seconds: number): Promise<{ tries: number; secondsLeft: number }> {
    const over = sql`w.ends_at <= now() OR w.tries = 0`;
    return this.database.one(sql`
      INSERT INTO rate_limit_windows AS w VALUES (${key}, 1, now() + make_interval(secs => ${seconds}))
      ON CONFLICT (key) DO UPDATE SET
        tries = CASE WHEN ${over} THEN 1 ELSE w.tries + 1 END,
        ends_at = CASE WHEN ${over} THEN excluded.ends_at ELSE w.ends_at END
      RETURNING tries, extract(epoch FROM ends_at - now())::float8 AS "secondsLeft"`);
  }

  async uncount(key: string): Promise<void> {
    await this.database.rows(sql`UPDATE rate_limit_windows SET tries = tries - 1 WHERE key = ${key} AND tries > 0`);
  }

  purge(): Promise<void> {
    return this.database.purge('rate_limit_windows', sql`ends_at < now()`);
  }
}
