import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { rule } from '#core/validation/field.js';
import { ChangesOf, IdField, ListField, TextField, TimeField } from '#core/validation/fields.js';
import { LineItemDto, OrderItemDto } from '#modules/orders/order-lines.dto.js';
import { StepNoteDto } from '#modules/orders/orders.dto.js';

const isWebAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);

@ApiSchema({ description: 'One parcel of an order, with its tracking.' })
export class OrderShipmentDto {
  @IdField()
  id!: string;

  @IdField()
  orderId!: string;

  @ListField(LineItemDto, { description: 'What is in the parcel.' })
  items!: LineItemDto[];

  @TextField({ max: 100, nullable: true, example: 'DHL' })
  carrier!: string | null;

  @TextField({ max: 200, nullable: true, example: '00340434161094000000' })
  trackingNumber!: string | null;

  @rule('invalid_format', 'must be an http or https address', isWebAddress)
  @TextField({ max: 2000, nullable: true, example: 'https://carrier.example.com/00340434161094000000' })
  trackingUrl!: string | null;

  @TextField({ max: 500, nullable: true, example: null, description: 'The customer sees it.' })
  note!: string | null;

  @TimeField()
  createdAt!: Date;
}

export class OrderShipmentPageDto extends PageOf(OrderShipmentDto) {}

@ApiSchema({ description: "A parcel's corrected carrier and tracking." })
export class OrderShipmentChangesDto extends ChangesOf(
  PickType(OrderShipmentDto, ['carrier', 'trackingNumber', 'trackingUrl']),
) {}

@ApiSchema({ description: 'The carrier and tracking with which all of an order is shipped.' })
export class ShipmentDto extends IntersectionType(StepNoteDto, OrderShipmentChangesDto) {}

@ApiSchema({ description: 'A parcel to ship.' })
export class NewOrderShipmentDto extends ShipmentDto {
  @ListField(OrderItemDto, { min: 1, max: 500, optional: true, description: 'Without it, all units that are open.' })
  items?: OrderItemDto[];
}

export class ShipmentQuery extends ListQuery('Shipment', 'createdAt') {}
