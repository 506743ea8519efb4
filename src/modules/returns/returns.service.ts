import { Injectable } from '@nestjs/common';
import { hasPermission } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import { formatTime } from '#core/common/time.js';
import { Settings } from '#core/config/settings.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { type DomainEvent, Subscribe, valuesOf } from '#core/messaging/events/event.js';
import { assertIdentified, type Viewer } from '#modules/orders/guests/viewer.js';
import { orderCall } from '#modules/orders/order-call.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { chooseUnits, toLineItems, toLineUnits } from '#modules/orders/order-items.js';
import { actorOf, type LockedOrder, type OrderRecord } from '#modules/orders/order-record.js';
import { addUnits, returnableUnits } from '#modules/orders/order-state.js';
import { unitsText } from '#modules/orders/order-text.js';
import { OrderErased } from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import type { OrderShipmentDto } from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import type { Return } from './return.entity.js';
import type { NewOrderReturnDto, OrderReturnDto, OrderReturnQuery, ReturnQuery } from './returns.dto.js';
import { ReturnTooLarge, ReturnWindowClosed } from './returns.errors.js';
import { ReturnRequested } from './returns.events.js';
import { ReturnsRepository } from './returns.repository.js';

const DAY_MS = 86_400_000;

/** Reads returns, and takes a customer's request for one. */
@Injectable()
export class ReturnsService {
  constructor(
    private readonly returnsRepository: ReturnsRepository,
    private readonly ordersService: OrdersService,
    private readonly orderChangesService: OrderChangesService,
    private readonly shipmentsService: ShipmentsService,
    private readonly idempotencyService: IdempotencyService,
    private readonly settings: Settings,
  ) {}

  async get(viewer: Viewer, id: string): Promise<OrderReturnDto> {
    assertIdentified(viewer);
    const saved = found(await this.returnsRepository.find(id), 'return');
    return toReturnDto(saved, await this.ordersService.readFor(viewer, saved.orderId));
  }

  /** For code that acts for no caller. */
  async read(id: string): Promise<OrderReturnDto> {
    const saved = found(await this.returnsRepository.find(id), 'return');
    return toReturnDto(saved, await this.ordersService.read(saved.orderId));
  }

  async list(query: ReturnQuery): Promise<Page<OrderReturnDto>> {
    const page = await this.returnsRepository.list(query);
    const orders = await this.ordersService.readMany(page.items.map(({ orderId }) => orderId));
    return mapPage(page, (saved) => toReturnDto(saved, found(orders.get(saved.orderId), 'order')));
  }

  async listOf(viewer: Viewer, orderId: string, query: OrderReturnQuery): Promise<Page<OrderReturnDto>> {
    const order = await this.ordersService.readFor(viewer, orderId);
    return mapPage(await this.returnsRepository.list({ ...query, orderId }), (saved) => toReturnDto(saved, order));
  }

  /** Until when the customer may ask: the store's return window, counted from the order's latest parcel. */
  deadlineAfter(shipments: OrderShipmentDto[]): Date | undefined {
    const latest = shipments.at(-1);
    return latest && new Date(latest.createdAt.getTime() + this.settings.store.returnWindowDays * DAY_MS);
  }

  async request(viewer: Viewer, orderId: string, request: NewOrderReturnDto, key?: string): Promise<OrderReturnDto> {
    await this.ordersService.readFor(viewer, orderId, 'returns:write');
    return this.idempotencyService.run(orderCall('request return', viewer, orderId, request, key), async () => {
      const order = await this.orderChangesService.lock(orderId);
      const limit = { available: returnableUnits, Refusal: ReturnTooLarge, description: 'that can be returned' };
      const items = chooseUnits(order.lines, request.items, limit).map(toLineUnits);
      if (!hasPermission(viewer.caller, 'returns:write')) await this.assertWithinWindow(order);

      const saved = await this.returnsRepository.save({
        orderId,
        status: 'requested',
        items,
        reason: request.reason,
        note: null,
        refundId: null,
      });
      const text = `A return of ${toLineItems(order, items).map(unitsText).join('; ')} was requested.`;
      const data = { id: saved.id, changes: valuesOf(saved, ['orderId', 'items']) };
      await this.orderChangesService.record(order, ReturnRequested, data, {
        text,
        ...actorOf(viewer.caller, { note: saved.reason }),
      });
      const counts = items.map(({ lineId, quantity }) => ({ lineId, returningQuantity: quantity }));
      await this.orderChangesService.save(order, { lines: addUnits(order.lines, counts) });
      return toReturnDto(saved, order);
    });
  }

  @Subscribe('returns.erase', OrderErased)
  onOrderErased({ data }: DomainEvent): Promise<void> {
    return this.returnsRepository.erase(data.id);
  }

  private async assertWithinWindow(order: LockedOrder): Promise<void> {
    const deadline = this.deadlineAfter(await this.shipmentsService.allOf(order));
    if (!deadline || deadline.getTime() > Date.now()) return;
    const timeZone = this.settings.store.timeZone;
    throw new ReturnWindowClosed(
      `The time to ask for a return ran out at ${formatTime(deadline, timeZone)} (${timeZone}). Contact the shop.`,
    );
  }
}

export function toReturnDto(saved: Return, order: Pick<OrderRecord, 'number' | 'lines'>): OrderReturnDto {
  const { id, orderId, status, reason, note, restocked, refundId, createdAt, updatedAt } = saved;
  const items = toLineItems(order, saved.items);
  return {
    id,
    orderId,
    orderNumber: order.number,
    status,
    items,
    reason,
    note,
    restocked,
    refundId,
    createdAt,
    updatedAt,
  };
}
