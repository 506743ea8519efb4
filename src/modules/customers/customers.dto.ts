import { ApiSchema, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  EmailField,
  IdField,
  IntegerField,
  ProseField,
  TextField,
  TextMapField,
  TimeField,
} from '#core/validation/fields.js';

export const MAX_NOTE = 5000;
export const MAX_METADATA = 50;

@ApiSchema({ description: 'Whether someone has agreed to get marketing mail.' })
export class MarketingConsentDto {
  @BooleanField()
  marketingConsent!: boolean;

  @TimeField({ nullable: true, description: 'When it was last given or withdrawn.' })
  marketingConsentAt!: Date | null;
}

@ApiSchema({ description: 'Gives or withdraws consent to marketing mail.' })
export class MarketingConsentChangeDto extends PickType(MarketingConsentDto, ['marketingConsent']) {}

@ApiSchema({ description: "Someone who has registered, or has ordered as a guest. An account's has the account's id." })
export class CustomerDto extends EditableDto {
  @IdField({ nullable: true, description: '`null` for a guest.' })
  userId!: string | null;

  @EmailField()
  email!: string;

  @BooleanField({ description: "A guest's address is never verified." })
  emailVerified!: boolean;

  @TextField({ max: 200, example: 'Sample Customer', description: "A guest's is that of their latest order." })
  name!: string;

  @IntegerField({ example: 3, description: 'Their orders, but for cancelled and expired ones.' })
  orders!: number;

  @IntegerField({ example: 5997, description: "What they paid, less refunds, in the currency's minor unit." })
  spent!: number;

  @CurrencyField()
  currency!: string;

  @TimeField({ nullable: true })
  lastOrderAt!: Date | null;

  @TimeField({ nullable: true })
  lastSignInAt!: Date | null;

  @IdField({ nullable: true, example: null, description: 'Only an account can be in a group.' })
  customerGroupId!: string | null;

  @ProseField({ max: MAX_NOTE, nullable: true, example: 'Prefers a call.', description: 'For staff only.' })
  note!: string | null;

  @TextMapField({ maxEntries: MAX_METADATA, max: 500, example: { crmId: '4711' }, description: 'For your own use.' })
  metadata!: Record<string, string>;

  @BooleanField({ description: 'Whether they have agreed to get marketing mail.' })
  marketingConsent!: boolean;

  @TimeField({ nullable: true, description: 'When consent was last given or withdrawn.' })
  marketingConsentAt!: Date | null;
}

export class CustomerPageDto extends PageOf(CustomerDto) {}

@ApiSchema({ description: 'The fields of a customer to change. `metadata` is replaced whole.' })
export class CustomerChangesDto extends ChangesOf(
  PickType(CustomerDto, ['note', 'metadata', 'customerGroupId', 'marketingConsent']),
) {}

export class CustomerQuery extends ListQuery('Customer', '-createdAt', 'orders', 'spent', 'lastOrderAt') {
  @TextField({ max: 254, optional: true, example: 'example.com', description: 'A part of the address or the name.' })
  q?: string;

  @IdField({ optional: true })
  customerGroupId?: string;

  @BooleanField({ optional: true, description: '`false` gives the guests.' })
  hasAccount?: boolean;

  @BooleanField({ optional: true })
  marketingConsent?: boolean;
}
