import { IntersectionType } from '@nestjs/swagger';
import { PageOf, PageQuery } from '../../core/paging/page.dto.js';
import {
  CurrencyField,
  EmailField,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  MoneyField,
  ObjectField,
  TextField,
  TextMapField,
  TimeField,
} from '../../core/validation/fields.js';
import { AddressDto } from './address.dto.js';
import { ORDER_STATUSES, type OrderStatus } from './order-states.js';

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

  @MoneyField({ example: 3998 })
  total!: number;
}

export class QuoteDto {
  @CurrencyField()
  currency!: string;

  @ListField(OrderLineDto, {
    description: 'One line per variant. An order keeps them as they were when it was placed.',
  })
  items!: OrderLineDto[];

  @MoneyField({ example: 3998 })
  subtotal!: number;

  @MoneyField({ example: 0 })
  discountTotal!: number;

  @MoneyField({ example: 0 })
  shippingTotal!: number;

  @MoneyField({ example: 0 })
  taxTotal!: number;

  @MoneyField({ example: 3998 })
  total!: number;
}

export class OrderStepDto {
  @EnumField(ORDER_STATUSES)
  status!: OrderStatus;

  @TimeField()
  at!: string;

  @IdField({ nullable: true, description: 'The user who took the step.' })
  by!: string | null;

  @TextField({ max: 500, nullable: true, example: null })
  note!: string | null;
}

export class OrderDto extends QuoteDto {
  @IdField()
  id!: string;

  @TextField({ max: 20, example: '1001', description: 'For people. Numbers rise, and some are skipped.' })
  number!: string;

  @EnumField(ORDER_STATUSES)
  status!: OrderStatus;

  @IdField()
  customerId!: string;

  @EmailField()
  email!: string;

  @ObjectField(AddressDto)
  shippingAddress!: AddressDto;

  @TimeField()
  placedAt!: string;

  @ListField(OrderStepDto, { description: 'Each status that the order has had, oldest first.' })
  history!: OrderStepDto[];
}

export class OrderPageDto extends PageOf(OrderDto) {}

export class StepNoteDto {
  @TextField({
    max: 500,
    optional: true,
    example: 'By phone',
    description: 'Kept in the history, which the customer sees.',
  })
  note?: string;
}

export class OrderFilter {
  @EnumField(ORDER_STATUSES, { optional: true })
  status?: OrderStatus;

  @IdField({ optional: true })
  customerId?: string;
}

export class OrderQuery extends IntersectionType(PageQuery, OrderFilter) {}
