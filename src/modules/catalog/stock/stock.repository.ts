import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { sequentialIds } from '#core/common/ids.js';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { opaqueArray, type Sql, sql } from '#core/database/sql.js';
import { StockMovement } from './stock-movement.entity.js';
import type { InventoryDto, StockMovementQuery } from './stock.dto.js';

/** What to add to a variant's figures. Each may be negative. */
export interface StockChange {
  variantId: string;
  onHand?: number;
  reserved?: number;
  /** Reserved units that leave the building unsold. Those that were never on hand are only released. */
  writeOff?: number;
}

export interface Count {
  variantId: string;
  /** Null ends tracking. */
  onHand: number | null;
  /** Set if no one counted them: see `Variant.uncountedSince`. */
  uncountedSince?: Date;
}

export type MovementCause = Pick<StockMovement, 'kind' | 'reason' | 'userId'> & {
  orderId?: string;
  /** When the order whose reserved units are released was placed. */
  placedAt?: string;
};

export interface StockResult {
  variantId: string;
  stockBefore: number;
  stockAfter: number;
  onHandBefore: number;
  /** There was too little of this variant, so no variant was changed. */
  refused: boolean;
  /** Null when the ledger got no line. */
  movementId: string | null;
}

/** The one place where stock rows are locked. Everyone takes them in id order, so no two can deadlock. */
function locked(ids: string[]): Sql {
  return sql`
    SELECT id, on_hand, reserved, stock, backorder, uncounted_since FROM variants
    WHERE id = ANY (${opaqueArray('uuid', ids)}) ORDER BY id FOR NO KEY UPDATE`;
}

@Injectable()
export class StockRepository {
  constructor(
    @InjectRepository(StockMovement) private readonly stockMovementRepository: Repository<StockMovement>,
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
    private readonly pager: Pager,
  ) {}

  async lock(ids: string[]): Promise<void> {
    await this.database.rows(locked(ids));
  }

  inventories(ids: string[]): Promise<(InventoryDto & { id: string })[]> {
    return this.database.rows(
      sql`SELECT id, on_hand AS "onHand", reserved, stock FROM variants WHERE id = ANY (${opaqueArray('uuid', ids)})`,
    );
  }

  /**
   * Locks, checks, changes the figures and writes the ledger in one statement, for all variants or for none. Each
   * variant may appear once. Those that are not tracked are left out of the result.
   */
  move(changes: StockChange[], { kind, reason, orderId, placedAt, userId }: MovementCause): Promise<StockResult[]> {
    const ids = changes.map((change) => change.variantId);
    const column = (name: 'onHand' | 'reserved' | 'writeOff'): Sql =>
      opaqueArray(
        'bigint',
        changes.map((change) => change[name] ?? 0),
      );
    const neverCounted = placedAt
      ? sql`+ CASE WHEN uncounted_since >= ${placedAt} THEN more_reserved ELSE 0 END`
      : sql``;
    this.responseCache.invalidate(TAGS.stock, ...ids.map(TAGS.stockOf));
    return this.database.rows(sql`
      WITH locked AS MATERIALIZED (${locked(ids)}),
      changed AS (
        SELECT locked.*, more_reserved, reserved + more_reserved - write_off AS new_reserved,
          on_hand + more_on_hand - greatest(0, write_off - greatest(0, reserved + more_reserved - on_hand)) ${neverCounted} AS new_on_hand
        FROM locked JOIN unnest(${opaqueArray('uuid', ids)}, ${column('onHand')}, ${column('reserved')}, ${column('writeOff')})
          AS given(id, more_on_hand, more_reserved, write_off) USING (id)
      ),
      planned AS (
        SELECT *, CASE WHEN stock IS NOT NULL THEN greatest(0, new_on_hand - new_reserved) END AS new_stock,
          new_on_hand < 0 OR (more_reserved > stock AND NOT backorder) AS refused
        FROM changed
      ),
      moved AS (
        UPDATE variants v SET on_hand = new_on_hand, reserved = new_reserved, stock = new_stock FROM planned
        WHERE v.id = planned.id AND v.id = ANY (${opaqueArray('uuid', ids)}) AND NOT EXISTS (SELECT FROM planned WHERE refused)
        RETURNING v.id, new_stock - planned.stock AS delta, new_stock
      ),
      written AS (
        INSERT INTO stock_movements (variant_id, delta, stock, kind, reason, order_id, user_id)
        SELECT id, delta, new_stock, ${kind}, ${reason}, ${orderId}::uuid, ${userId}::uuid FROM moved
        WHERE delta <> 0 OR ${kind === 'adjustment'}
        RETURNING id, variant_id
      )
      SELECT planned.id AS "variantId", stock AS "stockBefore", new_stock AS "stockAfter", on_hand AS "onHandBefore",
        refused, written.id AS "movementId"
      FROM planned LEFT JOIN written ON written.variant_id = planned.id WHERE stock IS NOT NULL`);
  }

  /** Sets what is on hand of locked variants, and writes the ledger. Gives those that orders are now shorter of. */
  async setOnHand(counts: Count[], reason: string, userId: string | null): Promise<string[]> {
    this.responseCache.invalidate(TAGS.catalog);
    const newId = sequentialIds();
    const rows = counts.map(({ variantId, onHand, uncountedSince }) => ({
      id: newId(),
      variantId,
      onHand,
      uncountedSince,
    }));
    const short = await this.database.rows<{ id: string }>(sql`
      WITH changed AS (
        UPDATE variants v SET on_hand = given."onHand", uncounted_since = given."uncountedSince",
          stock = CASE WHEN given."onHand" IS NOT NULL THEN greatest(0, given."onHand" - v.reserved) END
        FROM json_to_recordset(${JSON.stringify(rows)}) AS given(id uuid, "variantId" uuid, "onHand" bigint, "uncountedSince" timestamptz)
          JOIN variants old ON old.id = given."variantId"
        WHERE v.id = old.id
        RETURNING given.id, v.id AS variant_id, coalesce(v.stock, 0) AS stock, coalesce(old.stock, 0) AS before,
          v.on_hand < least(v.reserved, coalesce(old.on_hand, 0)) AS short
      ),
      written AS (
        INSERT INTO stock_movements (id, variant_id, delta, stock, kind, reason, user_id)
        SELECT id, variant_id, stock - before, stock, 'adjustment', ${reason}, ${userId}::uuid FROM changed WHERE stock <> before
      )
      SELECT variant_id AS id FROM changed WHERE short`);
    return short.map(({ id }) => id);
  }

  find(id: string): Promise<StockMovement | null> {
    return this.stockMovementRepository.findOneBy({ id });
  }

  list(variantId: string, query: StockMovementQuery): Promise<Page<StockMovement>> {
    const ledger = this.stockMovementRepository.createQueryBuilder('m').where({ variantId });
    return this.pager.page(ledger, query, { createdAt: 'm.created_at' });
  }
}
