import { Injectable } from '@nestjs/common';
import { truncate } from '#core/common/fold.js';
import { columnSet } from '#core/database/column-set.js';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import type { TimelineEntryDto, TimelineQuery } from './timeline.dto.js';

const COLUMNS = columnSet({
  id: 'uuid',
  at: 'timestamptz',
  type: 'text',
  subjectId: 'uuid',
  text: 'text',
  note: 'text',
  userId: 'uuid',
});

/** The entries, and each step of the orders' histories as one more. */
const ENTRIES_AND_STEPS = `(
  SELECT order_id, (steps_before::bigint << 32) + number AS place, id, at, type, subject_id, text, note, user_id
  FROM order_timeline_entries
  UNION ALL
  SELECT o.id, place << 32, overlay(o.id::text PLACING lpad(to_hex(place), 8, '0') FROM 1)::uuid, (step ->> 'at')::timestamptz,
    'order.' || CASE WHEN place = 1 THEN 'placed' ELSE step ->> 'status' END, o.id,
    CASE WHEN place = 1 THEN 'The order was placed.' ELSE 'The order is now ' || (step ->> 'status') || '.' END,
    step ->> 'note', (step ->> 'userId')::uuid
  FROM orders o, json_array_elements(o.history) WITH ORDINALITY AS steps(step, place)
)`;

@Injectable()
export class TimelineRepository {
  constructor(
    private readonly database: Database,
    private readonly pager: Pager,
  ) {}

  /** Call it with the order locked. */
  add(orderId: string, stepsBefore: number, entry: Omit<TimelineEntryDto, 'id' | 'at'>): Promise<TimelineEntryDto> {
    const { type, subjectId, text, note, userId } = entry;
    return this.database.one(sql`
      INSERT INTO order_timeline_entries (order_id, steps_before, number, type, subject_id, text, note, user_id)
      VALUES (${orderId}, ${stepsBefore}, (SELECT count(*) + 1 FROM order_timeline_entries WHERE order_id = ${orderId}),
        ${type}, ${subjectId}, ${truncate(text, 2000)}, ${note}, ${userId})
      RETURNING ${COLUMNS.select}`);
  }

  list(orderId: string, query: TimelineQuery): Promise<Page<TimelineEntryDto>> {
    const where = sql`t.order_id = ${orderId}`;
    const rows = { table: ENTRIES_AND_STEPS, alias: 't', columns: COLUMNS.select, where };
    const keys = { createdAt: { key: 't.place', type: 'integer' }, at: 't.at' } as const;
    return this.pager.page(rows, query, keys);
  }

  async eraseNotes(orderId: string): Promise<void> {
    await this.database.rows(
      sql`UPDATE order_timeline_entries SET note = NULL WHERE order_id = ${orderId} AND note IS NOT NULL`,
    );
  }
}
