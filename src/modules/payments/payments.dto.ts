import { ApiSchema } from '@nestjs/swagger';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  BooleanField,
  CurrencyField,
  EnumField,
  EnumListField,
  IdField,
  MoneyField,
  RawTextField,
  TextField,
  TextMapField,
  TimeField,
} from '#core/validation/fields.js';
import { StepNoteDto } from '#modules/orders/orders.dto.js';
import { PAYMENT_STATUSES, type PaymentStatus } from './payment.entity.js';
import { BUILT_IN_PROVIDERS, ProviderField } from './provider-field.js';

nameEnum(PAYMENT_STATUSES, 'PaymentStatus', 'How far one attempt to pay has come.');

@ApiSchema({ description: 'One attempt to pay for an order.' })
export class PaymentDto {
  @IdField()
  id!: string;

  @IdField()
  orderId!: string;

  @ProviderField()
  provider!: string;

  @EnumField(PAYMENT_STATUSES, {
    example: 'open',
    description: '`open` waits for the customer, and `processing` for their bank.',
  })
  status!: PaymentStatus;

  @MoneyField({ example: 3998 })
  amount!: number;

  @CurrencyField()
  currency!: string;

  @BooleanField({ example: false, description: 'Whether it paid the order. Any other that succeeds is refunded.' })
  accepted!: boolean;

  @RawTextField({
    max: 5000,
    nullable: true,
    example: null,
    description: 'While a payment with a page of its own is `open`: send the browser here.',
  })
  url!: string | null;

  @RawTextField({
    max: 3000,
    nullable: true,
    example: 'Transfer 39.98 USD, with the reference 1001.',
    description: 'While a manual payment is `open`: show this, as plain text.',
  })
  instructions!: string | null;

  @RawTextField({ max: 255, nullable: true, example: null, description: "The provider's id of the money." })
  reference!: string | null;

  @TimeField()
  createdAt!: Date;
}

export class PaymentPageDto extends PageOf(PaymentDto) {}

@ApiSchema({ description: 'The provider to pay with, and where the browser returns to.' })
export class NewPaymentDto {
  @ProviderField({ optional: true, description: "By default the first of the store's providers." })
  provider?: string;

  @TextField({
    max: 2000,
    optional: true,
    example: 'https://shop.example.com/thanks',
    description:
      "Where the provider's page leads back to: one of `RETURN_URLS`, with any query. By default the order's page.",
  })
  returnUrl?: string;
}

@ApiSchema({ description: 'Money that staff have received outside a provider, such as a bank transfer.' })
export class RecordedPaymentDto extends StepNoteDto {
  @BooleanField({
    optional: true,
    example: false,
    description:
      'If the order cannot take the money, record it with its refund and tell the customer, in place of a refusal.',
  })
  refundIfLate?: boolean;
}

@ApiSchema({ description: 'The ways to pay that the store offers.' })
export class PaymentProvidersDto {
  @EnumListField(BUILT_IN_PROVIDERS, { description: 'The default comes first.' })
  providers!: string[];

  @TextMapField({ maxEntries: 100, max: 200, example: { manual: 'Bank transfer' }, description: 'What to call each.' })
  labels!: Record<string, string>;
}

export class PaymentQuery extends ListQuery('Payment') {
  @StatusFilterField(PAYMENT_STATUSES)
  status: PaymentStatus | 'any' = 'any';
}
