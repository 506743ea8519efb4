import { Injectable } from '@nestjs/common';
import { fault } from '#core/common/common.errors.js';
import { Events } from '#core/messaging/events/events.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import { StockAdjusted } from '#modules/catalog/catalog.events.js';
import type { StockChange, StockResult } from '#modules/catalog/stock/stock.service.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { CartItemDto } from './checkout/cart.dto.js';
import { shortage } from './checkout/cart.js';
import type { LineItemDto } from './order-lines.dto.js';
import type { Actor, LineRecord, OrderRecord } from './order-record.js';
import { titleOf } from './order-text.js';

type OrderName = Pick<OrderRecord, 'id' | 'number'>;

export interface ReleasedUnits {
  variantId: string;
  /** Reserved units that go on sale again. */
  release?: number;
  /** Reserved units that do not. */
  writeOff?: number;
  /** Shipped units that go on sale again. */
  restock?: number;
}

export interface Reservation {
  /** As the request listed them, so that a refusal can name them. */
  items: CartItemDto[];
  userId: string | null;
  /** The lines whose units the order holds already. */
  held?: LineRecord[];
}

/** What orders do to stock. Each method locks the variants until the commit, so call it last. */
@Injectable()
export class ReservationsService {
  constructor(
    private readonly stockService: StockService,
    private readonly events: Events,
  ) {}

  /** Reserves the units of all lines, or refuses. Gives the lines with the units that are backordered. */
  async reserve(
    order: OrderName & Pick<OrderRecord, 'lines'>,
    { items, userId, held = [] }: Reservation,
  ): Promise<LineRecord[]> {
    const changes = [
      ...order.lines.map(({ variantId, quantity }) => ({ variantId, reserved: quantity })),
      ...held.map(({ variantId, quantity }) => ({ variantId, reserved: -quantity })),
    ];
    const reason = `Order ${order.number}${held.length > 0 ? ' changed' : ''}`;
    const results = await this.stockService.move(byVariant(changes), {
      kind: 'sale',
      reason,
      orderId: order.id,
      userId,
    });
    const refused = results.filter((result) => result.refused);
    const inStock = ({ variantId, stockBefore }: Pick<StockResult, 'variantId' | 'stockBefore'>): [string, number] => [
      variantId,
      stockBefore +
        sumOf(
          held.filter((line) => line.variantId === variantId).map((line) => line.quantity - line.backorderedQuantity),
        ),
    ];
    if (refused.length > 0) throw shortage(items, new Map(refused.map(inStock)));
    if (held.length > 0) this.publishAdjusted(results);

    // A variant whose units did not change has no result, and stays as it was.
    const unchanged = held
      .filter((line) => line.backorderedQuantity > 0)
      .map(({ variantId }) => ({ variantId, stockBefore: 0 }));
    return withBackorders(order.lines, new Map([...unchanged, ...results].map(inStock)));
  }

  /** For work that moves the order's stock in several steps. Locked step by step, two such could deadlock. */
  lockStock({ lines }: Pick<OrderRecord, 'lines'>): Promise<void> {
    return this.stockService.hold(lines.map(({ variantId }) => variantId));
  }

  /** Takes reserved units out of the building. */
  async ship(order: OrderName, units: Omit<LineItemDto, 'lineId'>[], { userId }: Actor): Promise<void> {
    const changes = units.map(({ variantId, quantity }) => ({ variantId, onHand: -quantity, reserved: -quantity }));
    const cause = { kind: 'sale', reason: `Order ${order.number} shipped`, orderId: order.id, userId } as const;
    const errors = (await this.stockService.move(byVariant(changes), cause))
      .filter((result) => result.refused)
      .map(({ variantId: id, onHandBefore: available }) => ({
        ...fault('items', InsufficientStock.code, `has more of ${id} than the ${available} on hand`),
        ...{ id, available },
      }));
    if (errors.length === 0) return;
    const titles = new Set(units.filter(({ variantId }) => errors.some(({ id }) => id === variantId)).map(titleOf));
    throw new InsufficientStock(
      `Too few are on hand of ${[...titles].join('; ')}. Book the delivery, or count the stock.`,
      errors,
    );
  }

  async release(
    order: OrderName & Pick<OrderRecord, 'placedAt'>,
    units: ReleasedUnits[],
    why: 'called off' | 'refunded' | 'returned',
    { userId }: Pick<Actor, 'userId'>,
  ): Promise<void> {
    const changes = units.map(({ variantId, release = 0, writeOff, restock }) => ({
      variantId,
      reserved: -release,
      writeOff,
      onHand: restock,
    }));
    const cause = { kind: 'return', reason: `Order ${order.number} ${why}`, orderId: order.id, userId } as const;
    const results = await this.stockService.move(byVariant(changes), { ...cause, placedAt: order.placedAt });
    if (why !== 'called off') this.publishAdjusted(results);
  }

  /** Placing and calling off an order have events of their own. Any other change of stock is an adjustment. */
  private publishAdjusted(results: StockResult[]): void {
    for (const { variantId: id, stockBefore: from, stockAfter: to } of results)
      if (to !== from) this.events.publish(StockAdjusted, { id, changes: { stock: { from, to } } });
  }
}

/** One change for each variant, since a variant may be on several lines. */
function byVariant(changes: StockChange[]): StockChange[] {
  const sums = new Map<string, Required<StockChange>>();
  for (const { variantId, onHand = 0, reserved = 0, writeOff = 0 } of changes) {
    const sum = sums.get(variantId) ?? { variantId, onHand: 0, reserved: 0, writeOff: 0 };
    sums.set(variantId, {
      variantId,
      onHand: sum.onHand + onHand,
      reserved: sum.reserved + reserved,
      writeOff: sum.writeOff + writeOff,
    });
  }
  return [...sums.values()];
}

/** Hands out what was in stock to the lines in turn. A variant that is not in `inStock` has enough. */
function withBackorders(lines: LineRecord[], inStock: Map<string, number>): LineRecord[] {
  return lines.map((line) => {
    const left = inStock.get(line.variantId) ?? Infinity;
    inStock.set(line.variantId, Math.max(0, left - line.quantity));
    return { ...line, backorderedQuantity: Math.max(0, line.quantity - left) };
  });
}
