import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { PageOf, PageQuery } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  ChangesOf,
  CurrencyField,
  EmailField,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  MoneyField,
  ObjectField,
  RawTextField,
  TextField,
  TextMapField,
  TimeField,
} from '#core/validation/fields.js';
import { AppliedRateDto, ShippingOfferDto, TotalsDto } from '#modules/pricing/totals.dto.js';
import { AddressDto } from './address.dto.js';
import { ORDER_STATUSES, type OrderStatus } from './order-states.js';

nameEnum(ORDER_STATUSES, 'OrderStatus', 'How far an order has come. A `pending` one waits for its payment.');

@ApiSchema({ description: 'A variant in an order or a quote, with its quantity, price, discount and tax.' })
export class OrderLineDto {
  @IdField()
  variantId!: string;

  @IdField()
  productId!: string;

  @TextField({ max: 255, nullable: true, example: 'MUG-BLUE' })
  sku!: string | null;

  @TextField({ max: 500, example: 'Stoneware mug' })
  name!: string;

  @TextMapField({ maxEntries: 20, max: 255, example: { Colour: 'Blue' } })
  options!: Record<string, string>;

  @IntegerField({ min: 1, example: 2 })
  quantity!: number;

  @MoneyField()
  unitPrice!: number;

  @MoneyField({ example: 3998, description: 'The unit price times the quantity.' })
  total!: number;

  @MoneyField({ example: 0, description: "Its share of the order's discount." })
  discountTotal!: number;

  @MoneyField({ example: 0, description: 'On `total` less `discountTotal`.' })
  taxTotal!: number;

  @ObjectField(AppliedRateDto, { nullable: true })
  taxRate!: AppliedRateDto | null;

  @IntegerField({ min: 0, example: 0 })
  refundedQuantity!: number;
}

class PricedCartDto extends TotalsDto {
  @CurrencyField()
  currency!: string;

  @ListField(OrderLineDto, {
    description: 'One line per variant. An order keeps them as they were when it was placed.',
  })
  items!: OrderLineDto[];
}

@ApiSchema({ description: 'What a cart would cost, and the ways to ship it.' })
export class QuoteDto extends PricedCartDto {
  @ListField(ShippingOfferDto, { description: 'Those on offer for this cart and address, cheapest first.' })
  shippingMethods!: ShippingOfferDto[];
}

@ApiSchema({ description: 'A status that an order reached, and when.' })
export class OrderStepDto {
  @EnumField(ORDER_STATUSES)
  status!: OrderStatus;

  @TimeField()
  at!: string;

  @IdField({ nullable: true, description: 'The user who took the step.' })
  userId!: string | null;

  @TextField({ max: 500, nullable: true, example: null })
  note!: string | null;
}

@ApiSchema({ description: 'A purchase, with its lines, totals, address and history.' })
export class OrderDto extends PricedCartDto {
  @IdField()
  id!: string;

  @TextField({ max: 20, example: '1001', description: 'For people. Numbers rise, and some are skipped.' })
  number!: string;

  @EnumField(ORDER_STATUSES)
  status!: OrderStatus;

  @IdField({ nullable: true, description: "`null` for a guest's order, and to whoever has only its token." })
  customerId!: string | null;

  @EmailField()
  email!: string;

  @ObjectField(AddressDto)
  shippingAddress!: AddressDto;

  @TimeField()
  placedAt!: string;

  @TimeField({ nullable: true, description: 'While it is `pending`: when it expires, unless a payment is under way.' })
  expiresAt!: string | null;

  @MoneyField({ example: 0, description: 'What has been paid back of `total`.' })
  refundedTotal!: number;

  @TextField({ max: 100, nullable: true, example: 'DHL' })
  carrier!: string | null;

  @TextField({ max: 200, nullable: true, example: '00340434161094000000' })
  trackingNumber!: string | null;

  @ListField(OrderStepDto, { description: 'Each status that the order has had, oldest first.' })
  history!: OrderStepDto[];
}

@ApiSchema({ description: 'A new order. For a guest it has the token that opens it.' })
export class PlacedOrderDto extends OrderDto {
  @RawTextField({
    max: 100,
    optional: true,
    example: 'q0XkM3v9Lr2b7TzYp5Hc8WnJd4Fs6Ga1Ue0Ko3Ri9Vx',
    description: 'Only for a guest. As the header `Order-Token`, it reads, pays and cancels this order.',
  })
  token?: string;
}

export class OrderPageDto extends PageOf(OrderDto) {}

@ApiSchema({ description: "A note for an order's history." })
export class StepNoteDto {
  @TextField({
    max: 500,
    optional: true,
    example: 'By phone',
    description: 'Kept in the history, which the customer sees.',
  })
  note?: string;
}

@ApiSchema({ description: 'The carrier and tracking number with which an order is shipped.' })
export class ShipmentDto extends IntersectionType(
  StepNoteDto,
  ChangesOf(PickType(OrderDto, ['carrier', 'trackingNumber'])),
) {}

export class OrderFilter {
  @TextField({
    max: 254,
    optional: true,
    description: "An order's number, or a part of its address or the recipient's name.",
  })
  q?: string;

  @EnumField(ORDER_STATUSES, { optional: true })
  status?: OrderStatus;

  @IdField({ optional: true })
  customerId?: string;
}

export class OrderQuery extends IntersectionType(PageQuery, OrderFilter) {}
