import { Injectable } from '@nestjs/common';
import { fault, found, invalid, NotFound } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { writeInBatches } from '#core/database/batches.js';
import type { Page, PageQuery } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { InsufficientStock, StockNotTracked } from '../catalog.errors.js';
import { StockAdjusted, StockLow } from '../catalog.events.js';
import { MAX_STOCK, type StockAdjustmentDto, type StockMovementDto } from './stock.dto.js';
import { type Cause, type Change, type Count, type Outcome, StockRepository } from './stock.repository.js';

export interface Sale {
  orderId: string;
  orderNumber: string;
  userId: string | null;
}

/** The only way to change stock. */
@Injectable()
export class StockService {
  constructor(
    private readonly stockRepository: StockRepository,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async list(variantId: string, query: PageQuery): Promise<Page<StockMovementDto>> {
    if (!(await this.stockRepository.hasVariant(variantId))) throw new NotFound('There is no such variant.');
    return this.stockRepository.list(variantId, query);
  }

  adjust(userId: string | null, variantId: string, { delta, reason }: StockAdjustmentDto): Promise<StockMovementDto> {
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
      if (outcome?.movementId) return found(await this.stockRepository.find(outcome.movementId), 'movement');
      const message = `Only ${available} in stock.`;
      throw new InsufficientStock(message, [{ field: 'delta', code: InsufficientStock.code, message, available }]);
    });
  }

  /** Gives new variants their opening stock. */
  async open(userId: string | null, variants: { id: string; stock?: number | null }[]): Promise<void> {
    const changes = variants.map(({ id, stock }) => ({ variantId: id, delta: stock ?? 0 }));
    await this.move(changes, { kind: 'opening', reason: 'Opening stock', userId });
  }

  async track(userId: string | null, variantId: string, tracked: boolean): Promise<void> {
    const stock = await this.lockOne(variantId);
    if (tracked === (stock !== null)) return;
    await this.stockRepository.set([{ variantId, stock: tracked ? 0 : null }], 'Tracking ended', userId);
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
    await this.move(await this.stockRepository.owedBy(sale.orderId), { ...sale, kind: 'return', reason });
  }

  /** Puts refunded units back, but never more than the order still holds. Call it with the order locked. */
  async restock(lines: { variantId: string; quantity: number }[], sale: Sale): Promise<void> {
    const held = new Map(
      (await this.stockRepository.owedBy(sale.orderId)).map(({ variantId, delta }) => [variantId, delta]),
    );
    const changes = lines.map(({ variantId, quantity }) => ({
      variantId,
      delta: Math.min(quantity, held.get(variantId) ?? 0),
    }));
    const outcomes = await this.move(changes, {
      ...sale,
      kind: 'return',
      reason: `Order ${sale.orderNumber} refunded`,
    });
    for (const { variantId: id, before, delta } of outcomes) {
      this.events.publish(StockAdjusted, { id, changes: { stock: { from: before, to: before + delta } } });
    }
  }

  /** Keeps sales away from the variants until the unit of work ends. */
  async hold(variantIds: string[]): Promise<void> {
    await this.stockRepository.lock(variantIds);
  }

  /** Sets held variants to what was counted, through the ledger. It is part of one event, so it publishes none. */
  recount(counts: Count[], userId: string | null): Promise<void> {
    return writeInBatches(counts, (batch) => this.stockRepository.set(batch, 'Import', userId));
  }

  private async lockOne(variantId: string): Promise<number | null> {
    const [variant] = await this.stockRepository.lock([variantId]);
    return found(variant, 'variant').stock;
  }

  private async move(changes: Change[], cause: Cause): Promise<Outcome[]> {
    const real = changes.filter((change) => change.delta !== 0);
    const outcomes = real.length === 0 ? [] : await this.stockRepository.move(real, cause);
    const low = this.settings.LOW_STOCK_THRESHOLD;
    for (const { variantId: id, before, delta, movementId } of outcomes) {
      if (movementId && before > low && before + delta <= low)
        this.events.publish(StockLow, { id, stock: before + delta });
    }
    return outcomes;
  }
}
