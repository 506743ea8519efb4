import { ApiSchema, PickType } from '@nestjs/swagger';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  MoneyField,
  RawTextField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import { OrderItemDto } from '#modules/orders/order-lines.dto.js';
import { AppliedRateDto } from '#modules/pricing/totals.dto.js';
import { ProviderField } from '../provider-field.js';
import { REFUND_REASONS, REFUND_STATUSES, type RefundReason, type RefundStatus } from './refund.entity.js';

nameEnum(REFUND_STATUSES, 'RefundStatus', 'Whether the money is on its way, has gone back, or could not be sent.');
nameEnum(REFUND_REASONS, 'RefundReason', 'Why money is paid back.');

@ApiSchema({ description: 'The units of one line in a refund, and what was paid for them.' })
export class RefundLineDto extends CartItemDto {
  @IdField()
  lineId!: string;

  @MoneyField({ example: 3998, description: 'What was paid for these units: after discount, and with tax.' })
  total!: number;

  @MoneyField({ example: 0, description: 'The tax within `total`.' })
  taxTotal!: number;
}

@ApiSchema({ description: 'The part of a refund that falls under one tax rate.' })
export class RefundTaxDto extends AppliedRateDto {
  @MoneyField({ example: 1190, description: 'What is refunded at this rate, with its tax.' })
  total!: number;

  @MoneyField({ example: 190, description: 'The tax within `total`.' })
  taxTotal!: number;
}

@ApiSchema({ description: 'What a refund would pay back.' })
export class RefundQuoteDto {
  @MoneyField({ example: 3998 })
  amount!: number;

  @CurrencyField()
  currency!: string;

  @ListField(RefundLineDto, { description: 'Empty for a refund of money alone.' })
  items!: RefundLineDto[];

  @MoneyField({ example: 0, description: 'With its tax.' })
  shippingTotal!: number;

  @MoneyField({ example: 0, description: 'The tax within `amount`.' })
  taxTotal!: number;

  @ListField(RefundTaxDto, { description: '`taxTotal` by rate.' })
  taxes!: RefundTaxDto[];
}

@ApiSchema({ description: 'Money that is paid back for an order.' })
export class RefundDto extends RefundQuoteDto {
  @IdField()
  id!: string;

  @IdField()
  orderId!: string;

  @IdField()
  paymentId!: string;

  @IdField({ nullable: true, example: null, description: 'The return that it pays for.' })
  returnId!: string | null;

  @ProviderField({ description: 'With `manual`, the shop sends the money itself.' })
  provider!: string;

  @EnumField(REFUND_STATUSES, {
    example: 'succeeded',
    description: "The order's `refundedTotal` shows it once it has succeeded.",
  })
  status!: RefundStatus;

  @EnumField(REFUND_REASONS, {
    description: '`payment_not_accepted` is money that came too late, twice or in a wrong amount.',
  })
  reason!: RefundReason;

  @BooleanField({
    example: false,
    description: 'Whether its units go on sale again. Without it, they are written off.',
  })
  restock!: boolean;

  @TextField({ max: 500, nullable: true, example: 'Arrived broken', description: 'The customer sees it.' })
  note!: string | null;

  @RawTextField({ max: 255, nullable: true, example: null, description: "The provider's id of it." })
  reference!: string | null;

  @BooleanField({ example: false, description: 'Whether the provider has it, or staff have ticked off a manual one.' })
  sent!: boolean;

  @BooleanField({
    example: false,
    description: 'It is `pending` until the customer acts, such as by giving bank details.',
  })
  requiresAction!: boolean;

  @BooleanField({ example: false, description: "It was made in the provider's dashboard." })
  beganAtProvider!: boolean;

  @RawTextField({ max: 1000, nullable: true, example: null, description: 'Why it failed, or that it was withdrawn.' })
  failure!: string | null;

  @TimeField({ nullable: true, example: null })
  failedAt!: Date | null;

  @MoneyField({ example: 0, description: 'Of a failed refund: what the customer is still owed.' })
  owedAmount!: number;

  @IdField({ nullable: true, description: 'Who caused it.' })
  userId!: string | null;

  @TimeField()
  createdAt!: Date;
}

export class RefundPageDto extends PageOf(RefundDto) {}

@ApiSchema({ description: 'What to refund of an order. With no fields, all that is left.' })
export class NewRefundDto extends ChangesOf(PickType(RefundDto, ['restock', 'note'])) {
  @ListField(OrderItemDto, {
    max: 500,
    optional: true,
    description: 'Without it or `amount`, all units that are left.',
  })
  items?: OrderItemDto[];

  @IntegerField({
    min: 1,
    max: MAX_MONEY,
    optional: true,
    example: 500,
    description: "Money alone, in the currency's minor unit, in place of `items`. It moves no unit.",
  })
  amount?: number;

  @BooleanField({ optional: true, description: 'Whether shipping is refunded too. By default only without `items`.' })
  shipping?: boolean;

  @BooleanField({ optional: true, example: false, description: 'Only record it: the money goes back some other way.' })
  manual?: boolean;

  @IdField({
    optional: true,
    description: 'To send back, whole, a payment that was not accepted and whose refund failed.',
  })
  paymentId?: string;

  @MoneyField({ optional: true, example: 3998, description: 'The `amount` of its quote. Any other is refused.' })
  expectedAmount?: number;
}

export class RefundQuery extends ListQuery('Refund') {
  @IdField({ optional: true })
  orderId?: string;

  @StatusFilterField(REFUND_STATUSES)
  status: RefundStatus | 'any' = 'any';

  @BooleanField({
    optional: true,
    description: 'Whether it failed and money is still owed for it, or it could not be sent for a day.',
  })
  unresolved?: boolean;

  @BooleanField({
    optional: true,
    description: 'Whether its money is still to be sent, as that of a manual refund is until it is ticked off.',
  })
  unsent?: boolean;
}
