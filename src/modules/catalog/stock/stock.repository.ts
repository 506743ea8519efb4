import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { sequentialIds } from '#core/common/ids.js';
import { Database } from '#core/database/database.js';
import { pageOfEntities } from '#core/database/paging/page-of-entities.js';
import type { Page, PageQuery } from '#core/database/paging/page.dto.js';
import { opaqueArray, sql, type Sql } from '#core/database/sql.js';
import { StockMovement } from './stock-movement.entity.js';

export type Change = Pick<StockMovement, 'variantId' | 'delta'>;
export interface Count {
  variantId: string;
  stock: number | null;
}
export type Cause = Pick<StockMovement, 'kind' | 'reason' | 'userId'> & { orderId?: string };

export interface Outcome extends Change {
  before: number;
  /** Null when nothing moved, because some variant had too little. */
  movementId: string | null;
}

/** The one place where stock rows are locked. Everyone takes them in id order, so no two can deadlock. */
function locked(ids: string[]): Sql {
  return sql`SELECT id, stock FROM variants WHERE id = ANY (${opaqueArray('uuid', ids)}) ORDER BY id FOR NO KEY UPDATE`;
}

@Injectable()
export class StockRepository {
  constructor(
    @InjectRepository(StockMovement) private readonly stockMovementRepository: Repository<StockMovement>,
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
  ) {}

  lock(ids: string[]): Promise<{ id: string; stock: number | null }[]> {
    return this.database.rows(locked(ids));
  }

  /**
   * Locks, checks, changes the stock and writes the ledger in one round trip, for all variants or for none. Each
   * variant may appear once. Those that are not tracked are left out of the result.
   */
  move(changes: Change[], { kind, reason, orderId, userId }: Cause): Promise<Outcome[]> {
    const ids = changes.map((change) => change.variantId);
    const deltas = changes.map((change) => change.delta);
    this.responseCache.invalidate(TAGS.stock, ...ids.map(TAGS.stockOf));
    return this.database.rows(sql`
      WITH locked AS MATERIALIZED (${locked(ids)}),
      planned AS (
        SELECT id, delta, stock AS before
        FROM locked JOIN unnest(${opaqueArray('uuid', ids)}, ${opaqueArray('bigint', deltas)}) AS given(id, delta) USING (id)
        WHERE stock IS NOT NULL
      ),
      moved AS (
        UPDATE variants v SET stock = before + delta FROM planned
        WHERE v.id = planned.id AND v.id = ANY (${opaqueArray('uuid', ids)}) AND NOT EXISTS (SELECT FROM planned WHERE before + delta < 0)
        RETURNING v.id, delta, v.stock
      ),
      written AS (
        INSERT INTO stock_movements (variant_id, delta, stock, kind, reason, order_id, user_id)
        SELECT id, delta, stock, ${kind}, ${reason}, ${orderId}::uuid, ${userId}::uuid FROM moved
        RETURNING id, variant_id
      )
      SELECT planned.id AS "variantId", delta, before, written.id AS "movementId"
      FROM planned LEFT JOIN written ON written.variant_id = planned.id`);
  }

  /** Sets locked variants to a figure, or to not tracked, and writes each difference to the ledger. */
  async set(counts: Count[], reason: string, userId: string | null): Promise<void> {
    this.responseCache.invalidate(TAGS.catalog);
    const newId = sequentialIds();
    const rows = counts.map(({ variantId, stock }) => ({ id: newId(), variantId, stock }));
    await this.database.rows(sql`
      WITH changed AS (
        UPDATE variants v SET stock = given.stock
        FROM json_to_recordset(${JSON.stringify(rows)}) AS given(id uuid, "variantId" uuid, stock bigint)
          JOIN variants old ON old.id = given."variantId"
        WHERE v.id = old.id
        RETURNING given.id, v.id AS variant_id, coalesce(given.stock, 0) AS stock, coalesce(old.stock, 0) AS before
      )
      INSERT INTO stock_movements (id, variant_id, delta, stock, kind, reason, user_id)
      SELECT id, variant_id, stock - before, stock, 'adjustment', ${reason}, ${userId}::uuid FROM changed WHERE stock <> before`);
  }

  async hasVariant(id: string): Promise<boolean> {
    return (await this.database.rows(sql`SELECT FROM variants WHERE id = ${id}`)).length > 0;
  }

  find(id: string): Promise<StockMovement | null> {
    return this.stockMovementRepository.findOneBy({ id });
  }

  /** What would undo all that an order has moved so far. */
  owedBy(orderId: string): Promise<Change[]> {
    return this.database.rows(sql`
      SELECT variant_id AS "variantId", -sum(delta)::bigint AS delta FROM stock_movements
      WHERE order_id = ${orderId} GROUP BY variant_id HAVING sum(delta) < 0`);
  }

  list(variantId: string, query: PageQuery): Promise<Page<StockMovement>> {
    const ledger = this.stockMovementRepository.createQueryBuilder('m').where({ variantId });
    return pageOfEntities(ledger, { key: 'm.created_at', type: 'time', descending: true }, query);
  }
}
