import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';

import { Settings } from '#core/config/settings.js';

import { OrderDto } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';

import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { backTo } from './order-fields.js';
import { openItems, packingSlip, PRINT_BUTTON, type SlipItem } from './packing-slip.js';

@Injectable()
export class PackingSlipPage {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly shipmentsService: ShipmentsService,
    private readonly settings: Settings,
  ) {}

  @WebPage('/admin/orders/:id/packing-slip', 'orders:read')
  async show(visit: Visit): Promise<View> {
    const order = await this.ordersService.get({ caller: visit.user }, visit.id());
    const items = await this.contentsOf(order, visit.param('shipment'));
    return {
      title: `Packing slip for order ${order.number}`,
      back: backTo(order),
      actions: PRINT_BUTTON,
      body: packingSlip(order, items, this.settings.store.name, visit.format),
    };
  }

  /** The named parcel. Without one, what is still to ship, or else the latest parcel. */
  private async contentsOf(order: OrderDto, shipmentId: string | undefined): Promise<SlipItem[]> {
    const open = openItems(order);
    if (!shipmentId && open.length > 0) return open;
    const shipments = await this.shipmentsService.allOf(await this.ordersService.read(order.id));
    if (!shipmentId) return shipments.at(-1)?.items ?? [];
    return found(
      shipments.find(({ id }) => id === shipmentId),
      'shipment',
    ).items;
  }
}
