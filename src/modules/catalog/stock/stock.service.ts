import { Injectable } from '@nestjs/common';
import { Settings } from '../../../core/config/settings.js';
import { batchesOf } from '../../../core/database/batches.js';
import { UnitOfWork } from '../../../core/database/unit-of-work.js';
import { fault, found, invalid, NotFound } from '../../../core/errors/common.errors.js';
import { Events } from '../../../core/events/events.js';
import type { Page, PageQuery } from '../../../core/paging/page.dto.js';
import { InsufficientStock, StockNotTracked } from '../catalog.errors.js';
import { StockAdjusted, StockLow } from '../catalog.events.js';
import { MAX_STOCK, type StockAdjustmentDto, type StockMovementDto } from './stock.dto.js';
import { type Cause, type Change, type Outcome, StockRepository } from './stock.repository.js';

export interface Sale {
  orderId: string;
  orderNumber: string;
  userId: string | null;
}

/** The only way to change stock. */
@Injectable()
export class StockService {
  constructor(
    private readonly stock: StockRepository,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async list(variantId: string, query: PageQuery): Promise<Page<StockMovementDto>> {
    if (!(await this.stock.hasVariant(variantId))) throw new NotFound('There is no such variant.');
    return this.stock.list(variantId, query);
  }

  adjust(userId: string, variantId: string, { delta, reason }: StockAdjustmentDto): Promise<StockMovementDto> {
    return this.unitOfWork.run(async () => {
      const available = await this.lockOne(variantId);
      if (available === null) throw new StockNotTracked();
      if (delta > 0 && available + delta > MAX_STOCK) {
        throw invalid(fault('delta', 'out_of_range', `must not take the stock above ${MAX_STOCK}`));
      }
      this.events.publish(StockAdjusted, {
        id: variantId,
        changes: { stock: { from: available, to: available + delta } },
      });
      const [outcome] = await this.move([{ variantId, delta }], { kind: 'adjustment', reason, userId });
      if (outcome?.movementId) return found(await this.stock.find(outcome.movementId), 'movement');
      const message = `Only ${available} in stock.`;
      throw new InsufficientStock(message, [{ field: 'delta', code: InsufficientStock.code, message, available }]);
    });
  }

  /** Gives new variants their opening stock. */
  async open(userId: string | null, variants: { id: string; stock?: number | null }[]): Promise<void> {
    const changes = variants.map(({ id, stock }) => ({ variantId: id, delta: stock ?? 0 }));
    await this.move(changes, { kind: 'opening', reason: 'Opening stock', userId });
  }

  async track(userId: string, variantId: string, tracked: boolean): Promise<void> {
    const stock = await this.lockOne(variantId);
    if (tracked === (stock !== null)) return;
    if (stock)
      await this.stock.move([{ variantId, delta: -stock }], { kind: 'adjustment', reason: 'Tracking ended', userId });
    await this.stock.setTracked([variantId], tracked);
    this.events.publish(StockAdjusted, { id: variantId, changes: { stock: { from: stock, to: tracked ? 0 : null } } });
  }

  /**
   * Takes all the quantities or none, and gives what is left of each variant that has too little. The rows stay locked
   * until the commit, so call it last.
   */
  async take(lines: { variantId: string; quantity: number }[], sale: Sale): Promise<Map<string, number>> {
    const changes = lines.map(({ variantId, quantity }) => ({ variantId, delta: -quantity }));
    const outcomes = await this.move(changes, { ...sale, kind: 'sale', reason: `Order ${sale.orderNumber}` });
    const short = outcomes.filter(({ before, delta }) => before + delta < 0);
    return new Map(short.map(({ variantId, before }) => [variantId, before]));
  }

  /** Puts back what the ledger says that the order still holds. Call it with the order locked. */
  async putBack(sale: Sale): Promise<void> {
    const reason = `Order ${sale.orderNumber} called off`;
    await this.move(await this.stock.owedBy(sale.orderId), { ...sale, kind: 'return', reason });
  }

  /** Keeps sales away from the variants until the unit of work ends, and gives their stock. */
  async hold(variantIds: string[]): Promise<Map<string, number | null>> {
    return new Map((await this.stock.lock(variantIds)).map(({ id, stock }) => [id, stock]));
  }

  /** Sets held variants to what was counted, through the ledger. `before` is what hold() gave. */
  async recount(
    counts: { variantId: string; stock: number | null }[],
    before: Map<string, number | null>,
    userId: string | null,
  ): Promise<void> {
    const idsWhere = (was: boolean, is: boolean): string[] =>
      counts
        .filter(({ variantId, stock }) => (before.get(variantId) !== null) === was && (stock !== null) === is)
        .map(({ variantId }) => variantId);
    const changes = counts.map(({ variantId, stock }) => ({
      variantId,
      delta: (stock ?? 0) - (before.get(variantId) ?? 0),
    }));

    await this.stock.setTracked(idsWhere(false, true), true);
    // Past the service's own move(), because a count is one event, not one for each variant that it leaves low.
    for await (const batch of batchesOf(changes.filter(({ delta }) => delta !== 0))) {
      await this.stock.move(batch, { kind: 'adjustment', reason: 'Import', userId });
    }
    await this.stock.setTracked(idsWhere(true, false), false);
  }

  private async lockOne(variantId: string): Promise<number | null> {
    const [variant] = await this.stock.lock([variantId]);
    return found(variant, 'variant').stock;
  }

  private async move(changes: Change[], cause: Cause): Promise<Outcome[]> {
    const real = changes.filter((change) => change.delta !== 0);
    const outcomes = real.length === 0 ? [] : await this.stock.move(real, cause);
    const low = this.settings.LOW_STOCK_THRESHOLD;
    for (const { variantId: id, before, delta, movementId } of outcomes) {
      if (movementId && before > low && before + delta <= low)
        this.events.publish(StockLow, { id, stock: before + delta });
    }
    return outcomes;
  }
}
