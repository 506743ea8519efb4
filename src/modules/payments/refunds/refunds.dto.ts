import { ApiSchema, PickType } from '@nestjs/swagger';
import { PageOf, PageQuery } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  EnumField,
  IdField,
  ListField,
  MoneyField,
  RawTextField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import { PAYMENT_PROVIDERS, type ProviderName } from '../payment.entity.js';
import { REFUND_REASONS, REFUND_STATUSES, type RefundReason, type RefundStatus } from './refund.entity.js';

nameEnum(REFUND_STATUSES, 'RefundStatus', 'Whether the money is on its way, has gone back, or could not be sent.');
nameEnum(REFUND_REASONS, 'RefundReason', 'Why money is paid back.');

@ApiSchema({ description: 'The units of one variant in a refund, and what was paid for them.' })
export class RefundLineDto extends CartItemDto {
  @MoneyField({ example: 3998, description: 'What was paid for these units: after discount, and with tax.' })
  total!: number;

  @MoneyField({ example: 0, description: 'The tax within `total`.' })
  taxTotal!: number;
}

@ApiSchema({ description: 'Money that is paid back for an order.' })
export class RefundDto {
  @IdField()
  id!: string;

  @IdField()
  orderId!: string;

  @IdField()
  paymentId!: string;

  @EnumField(PAYMENT_PROVIDERS, { description: 'With `manual`, the shop sends the money itself.' })
  provider!: ProviderName;

  @EnumField(REFUND_STATUSES, { example: 'succeeded', description: 'The order shows it once it has succeeded.' })
  status!: RefundStatus;

  @EnumField(REFUND_REASONS, {
    description: '`payment_not_accepted` is money that came too late, twice or in a wrong amount.',
  })
  reason!: RefundReason;

  @MoneyField({ example: 3998 })
  amount!: number;

  @CurrencyField()
  currency!: string;

  @ListField(RefundLineDto)
  items!: RefundLineDto[];

  @MoneyField({ example: 0, description: 'With its tax.' })
  shippingTotal!: number;

  @BooleanField({ example: false, description: 'Whether the units go back into stock when it succeeds.' })
  restock!: boolean;

  @TextField({ max: 500, nullable: true, example: 'Arrived broken', description: 'The customer sees it.' })
  note!: string | null;

  @RawTextField({ max: 255, nullable: true, example: null, description: "The provider's id of it." })
  reference!: string | null;

  @RawTextField({ max: 1000, nullable: true, example: null, description: 'Why it failed.' })
  failure!: string | null;

  @TimeField({ nullable: true, example: null })
  failedAt!: Date | null;

  @IdField({ nullable: true, description: 'Who caused it.' })
  userId!: string | null;

  @TimeField()
  createdAt!: Date;
}

export class RefundPageDto extends PageOf(RefundDto) {}

@ApiSchema({ description: 'What to refund of an order. With no fields, all that is left.' })
export class NewRefundDto extends ChangesOf(PickType(RefundDto, ['restock', 'note'])) {
  @ListField(CartItemDto, { max: 500, optional: true, description: 'Without it, all units that are left.' })
  items?: CartItemDto[];

  @BooleanField({ optional: true, description: 'Whether shipping is refunded too. By default only without `items`.' })
  shipping?: boolean;

  @BooleanField({ optional: true, example: false, description: 'Only record it: the money goes back some other way.' })
  manual?: boolean;

  @IdField({
    optional: true,
    description: 'To send back, whole, a payment that was not accepted and whose refund failed.',
  })
  paymentId?: string;
}

export class RefundQuery extends PageQuery {
  @IdField({ optional: true })
  orderId?: string;

  @EnumField(REFUND_STATUSES, { optional: true })
  status?: RefundStatus;

  @BooleanField({
    optional: true,
    description: 'Whether it failed and refunds made since do not cover its amount, or could not be sent for a day.',
  })
  unresolved?: boolean;
}
