import { ApiSchema, IntersectionType } from '@nestjs/swagger';
import { DateRangeQuery, ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { CustomValuesField } from '#core/validation/custom-fields/custom-values-field.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  CurrencyField,
  EmailField,
  EnumField,
  IdField,
  ListField,
  MoneyField,
  ObjectField,
  ProseField,
  RawTextField,
  TextField,
  TextMapField,
  TimeField,
} from '#core/validation/fields.js';
import { ShippingOfferDto, TotalsDto } from '#modules/pricing/totals.dto.js';
import { AddressDto } from './address.dto.js';
import { OrderLineDto, QuoteLineDto } from './order-lines.dto.js';
import {
  DISPUTE_STATUSES,
  type DisputeStatus,
  ORDER_PAYMENT_STATUSES,
  ORDER_SHIPPING_STATUSES,
  ORDER_STATUSES,
  type OrderPaymentStatus,
  type OrderShippingStatus,
  type OrderStatus,
} from './order-state.js';

nameEnum(ORDER_STATUSES, 'OrderStatus', 'How far an order has come. A `pending` one waits for its payment.');
nameEnum(ORDER_PAYMENT_STATUSES, 'OrderPaymentStatus', "Where an order's money stands.");
nameEnum(
  ORDER_SHIPPING_STATUSES,
  'OrderShippingStatus',
  "Where an order's goods stand. With `nothing_to_ship`, all were refunded or called off before shipping.",
);
nameEnum(DISPUTE_STATUSES, 'DisputeStatus', 'Whether a dispute is still open, or how it ended for the shop.');

class PricedCartDto extends TotalsDto {
  @CurrencyField()
  currency!: string;
}

@ApiSchema({ description: 'What a cart would cost, and the ways to ship it.' })
export class QuoteDto extends PricedCartDto {
  @ListField(QuoteLineDto)
  items!: QuoteLineDto[];
  @ListField(ShippingOfferDto, { description: 'Those on offer for this cart and address, cheapest first.' })
  shippingMethods!: ShippingOfferDto[];
}

@ApiSchema({ description: 'A status that an order reached, and when.' })
export class OrderStepDto {
  @EnumField(ORDER_STATUSES)
  status!: OrderStatus;

  @TimeField()
  at!: string;

  @IdField({
    nullable: true,
    description: "The user who took the step. Always `null` to whoever has only the order's token.",
  })
  userId!: string | null;

  @TextField({ max: 500, nullable: true, example: null })
  note!: string | null;
}

@ApiSchema({ description: 'A purchase, with its lines, totals, addresses and history.' })
export class OrderDto extends PricedCartDto {
  @IdField()
  id!: string;

  @TextField({ max: 20, example: '1001', description: 'For people. Numbers rise, and some are skipped.' })
  number!: string;

  @TextField({
    max: 100,
    nullable: true,
    example: null,
    description: 'Only of an imported order: its number in the old shop.',
  })
  importedNumber!: string | null;

  @EnumField(ORDER_STATUSES, {
    description:
      'Follows from the two below. It stays `paid` while any unit is open, and is `refunded` once all units and all money are.',
  })
  status!: OrderStatus;

  @EnumField(ORDER_PAYMENT_STATUSES, { description: 'The money alone. Only refunds that have succeeded count.' })
  paymentStatus!: OrderPaymentStatus;

  @EnumField(ORDER_SHIPPING_STATUSES, { description: 'The goods alone.' })
  shippingStatus!: OrderShippingStatus;

  @EnumField(DISPUTE_STATUSES, {
    nullable: true,
    example: null,
    description: 'Set once the payment was disputed. While it is `open` or `lost`, warn whoever is about to ship.',
  })
  disputeStatus!: DisputeStatus | null;

  @ListField(OrderLineDto, { description: 'Names and prices stay as they were when it was placed.' })
  items!: OrderLineDto[];

  @IdField({ nullable: true, description: "`null` for a guest's order, and to whoever has only its token." })
  customerId!: string | null;

  @EmailField()
  email!: string;

  @ObjectField(AddressDto)
  shippingAddress!: AddressDto;

  @ObjectField(AddressDto, { nullable: true, description: '`null` when it is the shipping address.' })
  billingAddress!: AddressDto | null;

  @ProseField({ max: 2000, nullable: true, example: 'Please ring twice.', description: 'From the buyer.' })
  note!: string | null;

  @TextMapField({
    maxEntries: 50,
    max: 500,
    example: { giftWrap: 'yes' },
    description: 'For your own use. Whoever may read the order sees it.',
  })
  metadata!: Record<string, string>;

  @CustomValuesField('order')
  customFields!: CustomValues;

  @TimeField()
  placedAt!: string;

  @TimeField({ nullable: true, description: 'While it is `pending`: when it expires, unless a payment is under way.' })
  expiresAt!: string | null;

  @MoneyField({ example: 0, description: 'What has been paid back of `total`.' })
  refundedTotal!: number;

  @TextField({ max: 100, nullable: true, example: 'DHL', description: 'Of the latest shipment, as is the next.' })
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

@ApiSchema({ description: 'An order that staff took, with the link where its buyer pays.' })
export class StaffOrderDto extends OrderDto {
  @RawTextField({
    max: 2000,
    example: 'https://shop.example.com/account/orders/7d0c3a52-1b5e-4c1f-9a57-0f6f2f1c8e41?token=q0XkM3v9',
    description: "The order's page, where the buyer pays without signing in. Their mail has it too.",
  })
  paymentUrl!: string;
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

export class OrderFilter extends DateRangeQuery {
  @TextField({
    max: 254,
    optional: true,
    description:
      "An order's number, or a part of its e-mail address, a name, a company, a SKU or a tracking number, in any case or accent.",
  })
  q?: string;

  @StatusFilterField(ORDER_STATUSES)
  status: OrderStatus | 'any' = 'any';

  @EnumField(ORDER_PAYMENT_STATUSES, { optional: true })
  paymentStatus?: OrderPaymentStatus;

  @EnumField(ORDER_SHIPPING_STATUSES, { optional: true })
  shippingStatus?: OrderShippingStatus;

  @IdField({ optional: true })
  customerId?: string;
}

export class OrderQuery extends IntersectionType(ListQuery('Order'), OrderFilter) {}
