import { PickType } from '@nestjs/swagger';
import { PageOf, PageQuery } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { rule } from '#core/validation/field.js';
import {
  BooleanField,
  ChangesOf,
  EnumField,
  EnumListField,
  IdField,
  IntegerField,
  ListField,
  RawTextField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { TEST_TYPE, WEBHOOK_TYPES } from './webhook-events.js';

const STATUSES = ['pending', 'succeeded', 'failed'] as const;
export type DeliveryStatus = (typeof STATUSES)[number];

const isWebAddress = (url: string): boolean =>
  /^https?:\/\/[^/@]+([/?]|$)/i.test(url) && URL.canParse(url) && !new URL(url).username;

export class WebhookEndpointDto extends EditableDto {
  @rule('invalid_format', 'must be an http or https URL without a user or password', isWebAddress)
  @TextField({ max: 2000, example: 'https://hooks.example.com/tillhouse' })
  url!: string;

  @EnumListField(WEBHOOK_TYPES)
  events!: string[];

  @BooleanField({ description: 'An inactive endpoint misses its events. An answer of 410 makes it so.' })
  active!: boolean;
}

export class WebhookEndpointPageDto extends PageOf(WebhookEndpointDto) {}

export class NewWebhookEndpointDto extends PickType(WebhookEndpointDto, ['url', 'events']) {}

export class WebhookEndpointChangesDto extends ChangesOf(PickType(WebhookEndpointDto, ['url', 'events', 'active'])) {}

export class WebhookSecretDto extends WebhookEndpointDto {
  @RawTextField({ max: 100, example: 'whsec_ZXhhbXBsZQ==', description: 'Shown only now.' })
  secret!: string;
}

export class WebhookAttemptDto {
  @TimeField()
  at!: string;

  @IntegerField({ nullable: true, example: 200, description: '`null` when no answer came.' })
  status!: number | null;

  @RawTextField({ max: 2000, example: 'OK', description: "The answer's first KiB, or why there was none." })
  detail!: string;

  @IntegerField({ example: 84 })
  durationMs!: number;
}

export class WebhookDeliveryDto {
  @IdField()
  id!: string;

  @IdField()
  endpointId!: string;

  @IdField({ description: 'Sent as `webhook-id`.' })
  eventId!: string;

  @EnumField([...WEBHOOK_TYPES, TEST_TYPE])
  type!: string;

  @RawTextField({ max: 2000, example: '{"type":"order.placed",…}', description: 'As it is sent.' })
  body!: string;

  @EnumField(STATUSES)
  status!: DeliveryStatus;

  @ListField(WebhookAttemptDto)
  attempts!: WebhookAttemptDto[];

  @TimeField({ nullable: true })
  nextTryAt!: Date | null;

  @TimeField()
  createdAt!: Date;
}

export class WebhookDeliveryPageDto extends PageOf(WebhookDeliveryDto) {}

export class DeliveryQuery extends PageQuery {
  @EnumField(STATUSES, { optional: true })
  status?: DeliveryStatus;
}
