import { ApiSchema } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import { EnumField, IdField, TextField, TimeField } from '#core/validation/fields.js';
import { OrderReferenceDto } from '#modules/orders/guests/order-links.dto.js';
import { WITHDRAWAL_OUTCOMES, type WithdrawalOutcome } from './withdrawal.entity.js';

nameEnum(
  WITHDRAWAL_OUTCOMES,
  'WithdrawalOutcome',
  'What a withdrawal led to. Staff must look at `needs_review`, such as a late one, and at `no_order`, which matched none.',
);

@ApiSchema({ description: 'Who withdraws, and from which order.' })
export class NewWithdrawalDto extends OrderReferenceDto {
  @TextField({ max: 200, example: 'Sample Customer' })
  name!: string;
}

@ApiSchema({ description: 'A withdrawal as the store received it. It does not say whether it matches an order.' })
export class WithdrawalReceiptDto extends NewWithdrawalDto {
  @IdField()
  id!: string;

  @TimeField()
  createdAt!: Date;
}

@ApiSchema({ description: 'A withdrawal, and what came of it.' })
export class WithdrawalDto extends WithdrawalReceiptDto {
  @IdField({ nullable: true })
  orderId!: string | null;

  @EnumField(WITHDRAWAL_OUTCOMES, { nullable: true, description: '`null` for the moment until the store has acted.' })
  outcome!: WithdrawalOutcome | null;
}

export class WithdrawalPageDto extends PageOf(WithdrawalDto) {}

export class WithdrawalQuery extends ListQuery('Withdrawal') {
  @IdField({ optional: true })
  orderId?: string;

  @EnumField(WITHDRAWAL_OUTCOMES, { optional: true })
  outcome?: WithdrawalOutcome;
}
