import { Injectable } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { OrderLineDto } from '#modules/orders/order-lines.dto.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { sumOf } from '#modules/pricing/shares.js';
import {
  NewOrderShipmentDto,
  OrderShipmentChangesDto,
  OrderShipmentDto,
  ShipmentQuery,
} from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import type { Field } from '#web/kit/field.js';
import { parcel } from '#web/kit/order-parts.js';
import { unitFields, unitValues, withSomeItems } from '#web/kit/unit-fields.js';
import { Visit } from '#web/kit/visit.js';
import { card, link, paragraph } from '#web/kit/widgets.js';
import { CUSTOMER_NOTE, disputeWarning } from './order-fields.js';

const trackingFields = (blank: Field['blank']): Field[] => [
  { name: 'carrier', blank, halfWidth: true },
  { name: 'trackingNumber', blank, halfWidth: true },
  { name: 'trackingUrl', label: 'Tracking link', blank, hint: 'It does not follow the number: change both together.' },
];

const open = (line: OrderLineDto): number => line.openQuantity;

/** An order's parcels, and the form for the next one. */
@Injectable()
export class ShipmentsCard {
  constructor(private readonly shipmentsService: ShipmentsService) {}

  async render(visit: Visit, order: OrderDto): Promise<Html | false> {
    const shipments = await allItems((page) =>
      this.shipmentsService.list({ caller: visit.user }, order.id, { ...new ShipmentQuery(), ...page }),
    );
    const parcels = shipments.map((shipment) =>
      parcel(
        shipment,
        visit.format,
        paragraph(
          link(`/admin/orders/${order.id}/packing-slip?shipment=${shipment.id}`, 'Packing slip of this parcel'),
        ),
        visit.may('orders:ship') && this.trackingForm(visit, shipment),
      ),
    );
    const canShip = visit.may('orders:ship') && order.status === 'paid' && order.items.some(open);
    return (canShip || parcels.length > 0) && card('Shipments', parcels, canShip && this.shipForm(visit, order));
  }

  private shipForm(visit: Visit, order: OrderDto): Html {
    const warning = disputeWarning(order);
    return visit.form({
      // The name changes with each parcel and with a dispute, so that a page opened before either ships nothing.
      name: `ship-${sumOf(order.items.map(open))}${warning ? '-disputed' : ''}`,
      submit: 'Mark as shipped',
      confirm: warning && `${warning} If you ship, you may lose the goods too.`,
      dto: NewOrderShipmentDto,
      values: unitValues(order.items, open),
      fields: [...unitFields(order.items, open), ...trackingFields('omit'), CUSTOMER_NOTE],
      prepare: (values) => withSomeItems(values, order.items, open),
      run: async (shipment, { key }) => {
        await this.shipmentsService.create(visit.user, order.id, shipment, key);
        return 'The parcel is marked as shipped, and the customer gets a mail.';
      },
    });
  }

  private trackingForm(visit: Visit, shipment: OrderShipmentDto): Html {
    return visit.form({
      name: `tracking-${shipment.id}`,
      submit: 'Save the tracking',
      collapsedLabel: 'Correct the tracking…',
      dto: OrderShipmentChangesDto,
      values: shipment,
      fields: trackingFields('null'),
      run: (changes) =>
        this.shipmentsService.update(visit.user, shipment.id, changes).then(() => 'The tracking is saved.'),
    });
  }
}
