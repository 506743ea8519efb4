import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { changesOf, type DomainEvent, Subscribe, valuesOf } from '#core/messaging/events/event.js';
import { OrderErasureService } from '#modules/orders/erasure/order-erasure.service.js';
import { assertIdentified, type Viewer } from '#modules/orders/guests/viewer.js';
import { orderCall } from '#modules/orders/order-call.js';
import { type OrderChange, OrderChangesService } from '#modules/orders/order-changes.service.js';
import { chooseUnits, toLineItems, toLineUnits } from '#modules/orders/order-items.js';
import { type Actor, actorOf, type LockedOrder, type OrderRecord } from '#modules/orders/order-record.js';
import { addUnits, openUnits } from '#modules/orders/order-state.js';
import { unitsText } from '#modules/orders/order-text.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { assertStatus, InvalidTransition } from '#modules/orders/orders.errors.js';
import { OrderErased } from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ReservationsService } from '#modules/orders/reservations.service.js';
import type { Shipment } from './shipment.entity.js';
import type {
  NewOrderShipmentDto,
  OrderShipmentChangesDto,
  OrderShipmentDto,
  ShipmentDto,
  ShipmentQuery,
} from './shipments.dto.js';
import { ShipmentTooLarge } from './shipments.errors.js';
import { ShipmentCreated, ShipmentUpdated } from './shipments.events.js';
import { ShipmentsRepository } from './shipments.repository.js';

const TRACKING = ['carrier', 'trackingNumber', 'trackingUrl'] as const;

@Injectable()
export class ShipmentsService {
  constructor(
    private readonly shipmentsRepository: ShipmentsRepository,
    private readonly ordersService: OrdersService,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderErasureService: OrderErasureService,
    private readonly reservationsService: ReservationsService,
    private readonly idempotencyService: IdempotencyService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(viewer: Viewer, id: string): Promise<OrderShipmentDto> {
    const shipment = await this.find(id, viewer);
    return toDto(shipment, await this.ordersService.readFor(viewer, shipment.orderId));
  }

  /** For code that acts for no caller. */
  async read(id: string): Promise<OrderShipmentDto> {
    const shipment = await this.find(id);
    return toDto(shipment, await this.ordersService.read(shipment.orderId));
  }

  async list(viewer: Viewer, orderId: string, query: ShipmentQuery): Promise<Page<OrderShipmentDto>> {
    const order = await this.ordersService.readFor(viewer, orderId);
    return mapPage(await this.shipmentsRepository.list(orderId, query), (shipment) => toDto(shipment, order));
  }

  /** The order's shipments, oldest first. */
  async allOf(order: Pick<OrderRecord, 'id' | 'lines'>): Promise<OrderShipmentDto[]> {
    return (await this.shipmentsRepository.allOf(order.id)).map((shipment) => toDto(shipment, order));
  }

  create(
    caller: Caller | undefined,
    orderId: string,
    request: NewOrderShipmentDto,
    key?: string,
  ): Promise<OrderShipmentDto> {
    return this.idempotencyService.run(orderCall('create shipment', { caller }, orderId, request, key), async () => {
      return this.add(await this.orderChangesService.lock(orderId), request, actorOf(caller, request));
    });
  }

  /** For code that has locked the order itself. */
  async add(order: LockedOrder, request: NewOrderShipmentDto, actor: Actor): Promise<OrderShipmentDto> {
    return toDto(await this.ship(order, request, actor), order);
  }

  /** Ships all that is open, and gives the order. */
  shipAll(caller: Caller, orderId: string, request: ShipmentDto, key?: string): Promise<OrderDto> {
    return this.idempotencyService.run(orderCall('ship', { caller }, orderId, request, key), async () => {
      const order = await this.orderChangesService.lock(orderId);
      await this.ship(order, request, actorOf(caller, request));
      return this.ordersService.view(order, 'staff');
    });
  }

  update(caller: Caller, id: string, changes: OrderShipmentChangesDto): Promise<OrderShipmentDto> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock((await this.find(id)).orderId);
      const shipment = await this.find(id);
      if (Object.keys(changesOf(shipment, changes, [...TRACKING])).length === 0) return toDto(shipment, order);

      await this.shipmentsRepository.save(changes, shipment);
      const happening = { text: "A parcel's tracking was corrected.", userId: caller.id, note: trackingOf(shipment) };
      await this.orderChangesService.record(order, ShipmentUpdated, { id }, happening);
      await this.orderChangesService.save(order, await this.trackingOfOrder(order));
      await this.orderErasureService.eraseIfDue(order);
      return toDto(shipment, order);
    });
  }

  /** For the demo store's past: notes the one parcel of an order that has shipped. */
  async addPast({ id: orderId, lines, history }: OrderRecord): Promise<void> {
    const shipped = history.find(({ status }) => status === 'shipped');
    const items = lines.map((line) => toLineUnits({ line, quantity: line.shippedQuantity }));
    if (shipped) await this.shipmentsRepository.save({ orderId, items, createdAt: new Date(shipped.at) });
  }

  @Subscribe('shipments.erase', OrderErased)
  onOrderErased({ data }: DomainEvent): Promise<void> {
    return this.shipmentsRepository.erase(data.id);
  }

  private async ship(order: LockedOrder, request: NewOrderShipmentDto, actor: Actor): Promise<Shipment> {
    assertStatus(order, 'ship', ['paid']);
    const chosen = chooseUnits(order.lines, request.items, {
      available: openUnits,
      Refusal: ShipmentTooLarge,
      description: 'that are open',
    });
    if (chosen.length === 0) throw new InvalidTransition('This order has nothing left to ship.');

    const { carrier = null, trackingNumber = null, trackingUrl = null } = request;
    const items = chosen.map(toLineUnits);
    const shipment = await this.shipmentsRepository.save({
      orderId: order.id,
      items,
      carrier,
      trackingNumber,
      trackingUrl,
      note: actor.note,
    });
    const contents = toLineItems(order, items);
    const text = `Shipped ${contents.map(unitsText).join('; ')}.`;
    await this.orderChangesService.record(
      order,
      ShipmentCreated,
      { id: shipment.id, changes: valuesOf(shipment, ['orderId', 'items']) },
      { text, userId: actor.userId, note: trackingOf(shipment) },
    );

    const lines = addUnits(
      order.lines,
      items.map(({ lineId, quantity }) => ({ lineId, shippedQuantity: quantity })),
    );
    await this.orderChangesService.save(order, { lines, ...(await this.trackingOfOrder(order)) }, actor);
    await this.orderErasureService.eraseIfDue(order);
    await this.reservationsService.ship(order, contents, actor);
    return shipment;
  }

  private async trackingOfOrder({ id }: LockedOrder): Promise<OrderChange> {
    const shipments = await this.shipmentsRepository.allOf(id);
    const { carrier = null, trackingNumber = null } = shipments.at(-1) ?? {};
    return { carrier, trackingNumber, trackingNumbers: shipments.flatMap((shipment) => shipment.trackingNumber ?? []) };
  }

  private async find(id: string, viewer?: Viewer): Promise<Shipment> {
    if (viewer) assertIdentified(viewer);
    return found(await this.shipmentsRepository.find(id), 'shipment');
  }
}

function trackingOf(shipment: Shipment): string | null {
  return TRACKING.flatMap((field) => shipment[field] ?? []).join(' ') || null;
}

function toDto(shipment: Shipment, order: Pick<OrderRecord, 'lines'>): OrderShipmentDto {
  const { id, orderId, carrier, trackingNumber, trackingUrl, note, createdAt } = shipment;
  return {
    id,
    orderId,
    items: toLineItems(order, shipment.items),
    carrier,
    trackingNumber,
    trackingUrl,
    note,
    createdAt,
  };
}
