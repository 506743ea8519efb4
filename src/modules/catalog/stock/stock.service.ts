import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { writeInBatches } from '#core/database/batches.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { Events } from '#core/messaging/events/events.js';
import { InsufficientStock, StockNotTracked } from '../catalog.errors.js';
import { StockAdjusted, StockLow, StockShort } from '../catalog.events.js';
import {
  type InventoryDto,
  MAX_STOCK,
  type StockAdjustmentDto,
  type StockCountDto,
  type StockMovementDto,
  type StockMovementQuery,
} from './stock.dto.js';
import {
  type Count,
  type MovementCause,
  type StockChange,
  StockRepository,
  type StockResult,
} from './stock.repository.js';

export type { StockChange, StockResult };

/** The only way to change stock. What orders do to it is in ReservationsService, which calls `move`. */
@Injectable()
export class StockService {
  constructor(
    private readonly stockRepository: StockRepository,
    private readonly idempotencyService: IdempotencyService,
    private readonly events: Events,
    private readonly settings: Settings,
  ) {}

  async inventory(variantId: string): Promise<InventoryDto> {
    const { onHand, reserved, stock } = found((await this.stockRepository.inventories([variantId]))[0], 'variant');
    return { onHand, reserved, stock };
  }

  /** What is on hand of each variant, by its id. */
  async onHandOf(variantIds: string[]): Promise<Map<string, number | null>> {
    return new Map((await this.stockRepository.inventories(variantIds)).map(({ id, onHand }) => [id, onHand]));
  }

  async list(variantId: string, query: StockMovementQuery): Promise<Page<StockMovementDto>> {
    await this.inventory(variantId);
    return this.stockRepository.list(variantId, query);
  }

  adjust(
    userId: string | null,
    variantId: string,
    adjustment: StockAdjustmentDto,
    key?: string,
  ): Promise<StockMovementDto> {
    const { delta, reason } = adjustment;
    const call = { scope: `stock adjustments ${String(userId)}`, key, request: { variantId, ...adjustment } };
    return this.idempotencyService.run(call, async () => {
      const before = await this.lockInventory(variantId);
      if (before.stock === null || before.onHand === null) throw new StockNotTracked();
      if (delta > 0 && before.onHand + delta > MAX_STOCK)
        throw invalid(fault('delta', 'out_of_range', `must not take the stock above ${MAX_STOCK}`));
      if (before.stock + delta < 0) {
        const [available, message] = [before.stock, `Only ${before.stock} in stock.`];
        throw new InsufficientStock(message, [{ field: 'delta', code: InsufficientStock.code, message, available }]);
      }

      const [result] = await this.move([{ variantId, onHand: delta }], { kind: 'adjustment', reason, userId });
      const movement = found(await this.stockRepository.find(found(result?.movementId, 'movement')), 'movement');
      this.publishAdjusted(variantId, before, { ...before, onHand: before.onHand + delta, stock: movement.stock });
      return movement;
    });
  }

  count(userId: string | null, variantId: string, count: StockCountDto, key?: string): Promise<InventoryDto> {
    const call = { scope: `stock counts ${String(userId)}`, key, request: { variantId, ...count } };
    return this.idempotencyService.run(call, async () => {
      const before = await this.lockInventory(variantId);
      if (before.stock === null) throw new StockNotTracked();

      await this.setOnHand([{ variantId, onHand: count.onHand }], count.reason ?? 'Stock count', userId);
      const after = await this.inventory(variantId);
      this.publishAdjusted(variantId, before, after);
      this.publishIfLow(variantId, before.stock, after.stock ?? 0);
      return after;
    });
  }

  /** Gives new variants their opening stock. */
  async open(userId: string | null, variants: { id: string; stock?: number | null }[]): Promise<void> {
    const changes = variants.map(({ id, stock }) => ({ variantId: id, onHand: stock ?? 0 }));
    await this.move(changes, { kind: 'opening', reason: 'Opening stock', userId });
  }

  async track(userId: string | null, variantId: string, tracked: boolean): Promise<void> {
    const before = await this.lockInventory(variantId);
    if (tracked === (before.stock !== null)) return;
    // Units that were sold while it was not tracked are taken to be set aside.
    const count = tracked ? { onHand: before.reserved, uncountedSince: new Date() } : { onHand: null };
    await this.setOnHand([{ variantId, ...count }], 'Tracking ended', userId);
    this.publishAdjusted(variantId, before, await this.inventory(variantId));
  }

  /** Keeps sales away from the variants until the unit of work ends. */
  hold(variantIds: string[]): Promise<void> {
    return this.stockRepository.lock(variantIds);
  }

  /** Sets held variants to what an import counted. The import has its own event, so this publishes no adjustment. */
  recount(counts: Count[], userId: string | null): Promise<void> {
    return writeInBatches(counts, (batch) => this.setOnHand(batch, 'Import', userId));
  }

  /** Makes all the changes, or none if a result is `refused`. The rows stay locked until the commit, so call it last. */
  async move(changes: StockChange[], cause: MovementCause): Promise<StockResult[]> {
    const real = changes.filter(({ onHand = 0, reserved = 0, writeOff = 0 }) => onHand || reserved || writeOff);
    const results = real.length === 0 ? [] : await this.stockRepository.move(real, cause);
    for (const { variantId, stockBefore, stockAfter, movementId } of results)
      if (movementId) this.publishIfLow(variantId, stockBefore, stockAfter);
    return results;
  }

  private async setOnHand(counts: Count[], reason: string, userId: string | null): Promise<void> {
    for (const id of await this.stockRepository.setOnHand(counts, reason, userId))
      this.events.publish(StockShort, { id });
  }

  private async lockInventory(variantId: string): Promise<InventoryDto> {
    await this.stockRepository.lock([variantId]);
    return this.inventory(variantId);
  }

  /** `onHand` is among the changes only where reserved units make it differ from `stock`. */
  private publishAdjusted(id: string, before: InventoryDto, after: InventoryDto): void {
    const changes = {
      stock: { from: before.stock, to: after.stock },
      ...(before.reserved > 0 && { onHand: { from: before.onHand, to: after.onHand } }),
    };
    this.events.publish(StockAdjusted, { id, changes });
  }

  private publishIfLow(id: string, before: number, stock: number): void {
    const threshold = this.settings.store.lowStockThreshold;
    if (before > threshold && stock <= threshold) this.events.publish(StockLow, { id, stock });
  }
}
