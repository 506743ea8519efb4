import { ApiSchema, PickType } from '@nestjs/swagger';
import { ArrayMinSize, ArrayUnique, IsArray } from 'class-validator';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { WEBHOOK_ENUMS } from '#core/http/openapi/webhooks.js';
import { enumSchema, nameEnum } from '#core/validation/enums.js';
import { field, rule } from '#core/validation/field.js';
import {
  BooleanField,
  ChangesOf,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  RawTextField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { TEST_TYPE, WEBHOOK_TYPES } from './webhook-events.js';

nameEnum(WEBHOOK_TYPES, WEBHOOK_ENUMS.subscribed, 'An event that a webhook endpoint can subscribe to.');
const DELIVERY_TYPES = nameEnum(
  [...WEBHOOK_TYPES, TEST_TYPE],
  WEBHOOK_ENUMS.delivered,
  'An `EventType`, or `webhook.test`.',
);
const STATUSES = nameEnum(
  ['pending', 'succeeded', 'failed'],
  'WebhookDeliveryStatus',
  'Whether a delivery will be tried again, was received, or was given up.',
);
export type DeliveryStatus = (typeof STATUSES)[number];

const isWebAddress = (url: string): boolean =>
  /^https?:\/\/[^/@]+([/?]|$)/i.test(url) && URL.canParse(url) && !new URL(url).username;

@ApiSchema({ description: 'A URL that receives webhooks, and the events that it gets.' })
export class WebhookEndpointDto extends EditableDto {
  @rule('invalid_format', 'must be an http or https URL without a user or password', isWebAddress)
  @TextField({ max: 2000, example: 'https://hooks.example.com/tillhouse' })
  url!: string;

  // The service checks the types, since a store's plugins add to them.
  @field(
    { example: ['order.paid', 'product.updated'] },
    { type: 'array', items: enumSchema(WEBHOOK_TYPES, true), minItems: 1, uniqueItems: true },
    IsArray(),
    ArrayMinSize(1),
    ArrayUnique({ message: '$property must not repeat a value' }),
  )
  events!: string[];

  @BooleanField({ description: 'An inactive endpoint misses its events. An answer of 410 makes it so.' })
  active!: boolean;
}

export class WebhookEndpointPageDto extends PageOf(WebhookEndpointDto) {}

export class WebhookEndpointQuery extends ListQuery('WebhookEndpoint', 'createdAt') {}

@ApiSchema({ description: 'A URL to send webhooks to, and the events that it wants.' })
export class NewWebhookEndpointDto extends PickType(WebhookEndpointDto, ['url', 'events']) {}

@ApiSchema({ description: 'The fields of a webhook endpoint to change.' })
export class WebhookEndpointChangesDto extends ChangesOf(PickType(WebhookEndpointDto, ['url', 'events', 'active'])) {}

@ApiSchema({ description: 'A webhook endpoint, with the secret that signs its deliveries.' })
export class WebhookSecretDto extends WebhookEndpointDto {
  @RawTextField({ max: 100, example: 'whsec_ZXhhbXBsZQ==', description: 'Shown only now.' })
  secret!: string;
}

@ApiSchema({ description: 'One try at delivering a webhook.' })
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

@ApiSchema({ description: 'One event for one endpoint, with each try at delivering it.' })
export class WebhookDeliveryDto {
  @IdField()
  id!: string;

  @IdField()
  endpointId!: string;

  @IdField({ description: 'Sent as `webhook-id`.' })
  eventId!: string;

  @EnumField(DELIVERY_TYPES, { open: true })
  type!: string;

  @RawTextField({
    max: 2000,
    example: `{"type":"order.placed","timestamp":"2027-03-01T09:30:00.000Z","data":{"id":"${EXAMPLE_ID}"}}`,
    description: 'As it is sent.',
  })
  body!: string;

  @EnumField(STATUSES, { example: 'succeeded' })
  status!: DeliveryStatus;

  @ListField(WebhookAttemptDto)
  attempts!: WebhookAttemptDto[];

  @TimeField({ nullable: true, example: null })
  nextTryAt!: Date | null;

  @TimeField()
  createdAt!: Date;
}

export class WebhookDeliveryPageDto extends PageOf(WebhookDeliveryDto) {}

export class DeliveryQuery extends ListQuery('WebhookDelivery') {
  @StatusFilterField(STATUSES)
  status: DeliveryStatus | 'any' = 'any';
}
