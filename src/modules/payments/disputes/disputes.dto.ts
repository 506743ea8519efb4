import { ApiSchema } from '@nestjs/swagger';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { CurrencyField, EnumField, IdField, MoneyField, RawTextField, TimeField } from '#core/validation/fields.js';
import { DISPUTE_STATUSES, type DisputeStatus } from '#modules/orders/order-state.js';
import { ProviderField } from '../provider-field.js';

@ApiSchema({ description: 'A payment that the customer has asked their bank to take back: a chargeback.' })
export class DisputeDto {
  @IdField()
  id!: string;

  @IdField()
  orderId!: string;

  @IdField()
  paymentId!: string;

  @ProviderField({ example: 'stripe' })
  provider!: string;

  @RawTextField({ max: 255, example: 'du_1MtJUT2eZvKYlo2C', description: "The provider's id of it. Answer it there." })
  reference!: string;

  @EnumField(DISPUTE_STATUSES, { description: 'With `lost`, the bank has taken the money back.' })
  status!: DisputeStatus;

  @MoneyField({ example: 3998 })
  amount!: number;

  @CurrencyField()
  currency!: string;

  @RawTextField({ max: 1000, example: 'product_not_received', description: "In the provider's words." })
  reason!: string;

  @TimeField({ nullable: true, description: "When the shop's evidence is due." })
  dueBy!: Date | null;

  @TimeField()
  updatedAt!: Date;

  @TimeField()
  createdAt!: Date;
}

export class DisputePageDto extends PageOf(DisputeDto) {}

export class DisputeQuery extends ListQuery('Dispute') {
  @IdField({ optional: true })
  orderId?: string;

  @StatusFilterField(DISPUTE_STATUSES)
  status: DisputeStatus | 'any' = 'any';
}
