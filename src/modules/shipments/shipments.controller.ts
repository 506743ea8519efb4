import { Body, Controller, Get, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdempotencyKey } from '#core/http/idempotency/idempotency-key.decorator.js';
import { IdParam } from '#core/http/params.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import { CurrentViewer, type Viewer } from '#modules/orders/guests/viewer.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { InvalidTransition } from '#modules/orders/orders.errors.js';
import {
  NewOrderShipmentDto,
  OrderShipmentChangesDto,
  OrderShipmentDto,
  OrderShipmentPageDto,
  ShipmentDto,
  ShipmentQuery,
} from './shipments.dto.js';
import { ShipmentTooLarge } from './shipments.errors.js';
import { ShipmentsService } from './shipments.service.js';

const DISPUTE_WARNING = "A dispute does not stop it, so check the order's `disputeStatus` first.";

@ApiTags('Shipments')
@Controller()
export class ShipmentsController {
  constructor(private readonly shipmentsService: ShipmentsService) {}

  @Post('orders/:id/shipments')
  @Endpoint({
    id: 'createShipment',
    example: {
      items: [{ variantId: EXAMPLE_ID, quantity: 1 }],
      carrier: 'DHL',
      trackingNumber: '00340434161094000000',
    },
    summary: 'Ship one parcel of a paid order, and tell the customer',
    description: `The order is \`shipped\` once no unit is open. The units must be on hand. ${DISPUTE_WARNING}`,
    access: 'orders:ship',
    returns: OrderShipmentDto,
    created: '/shipments/{id}',
    errors: [InvalidTransition, ShipmentTooLarge, InsufficientStock],
  })
  create(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() shipment: NewOrderShipmentDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderShipmentDto> {
    return this.shipmentsService.create(caller, id, shipment, key);
  }

  @Get('orders/:id/shipments')
  @Endpoint({
    id: 'listShipments',
    summary: "List an order's parcels, oldest first",
    description: 'For whoever may read the order.',
    access: 'public',
    returns: OrderShipmentPageDto,
  })
  list(
    @CurrentViewer() viewer: Viewer,
    @IdParam() id: string,
    @Query() query: ShipmentQuery,
  ): Promise<OrderShipmentPageDto> {
    return this.shipmentsService.list(viewer, id, query);
  }

  @Post('orders/:id/ship')
  @Endpoint({
    id: 'shipOrder',
    summary: 'Ship all that is open in one parcel, and tell the customer',
    description: DISPUTE_WARNING,
    access: 'orders:ship',
    returns: OrderDto,
    errors: [InvalidTransition, InsufficientStock],
  })
  shipAll(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() shipment: ShipmentDto,
    @IdempotencyKey() key: string | undefined,
  ): Promise<OrderDto> {
    return this.shipmentsService.shipAll(caller, id, shipment, key);
  }

  @Get('shipments/:id')
  @Endpoint({
    id: 'getShipment',
    summary: 'Read a parcel',
    description: 'For whoever may read its order.',
    access: 'public',
    returns: OrderShipmentDto,
  })
  get(@CurrentViewer() viewer: Viewer, @IdParam() id: string): Promise<OrderShipmentDto> {
    return this.shipmentsService.get(viewer, id);
  }

  @Patch('shipments/:id')
  @Endpoint({
    id: 'updateShipment',
    summary: "Correct a parcel's carrier and tracking, and tell the customer",
    access: 'orders:ship',
    returns: OrderShipmentDto,
  })
  update(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() changes: OrderShipmentChangesDto,
  ): Promise<OrderShipmentDto> {
    return this.shipmentsService.update(caller, id, changes);
  }
}
