import type { OpenAPIObject } from '@nestjs/swagger';
import { EXAMPLE_ID } from '#core/common/ids.js';

/** The named enums that list the webhooks' types. */
export const WEBHOOK_ENUMS = { subscribed: 'EventType', delivered: 'WebhookDeliveryType' };

const HEADERS = {
  'webhook-id': 'The same for each try of one event. Drop repeats by it.',
  'webhook-timestamp': 'Of this try, in seconds since 1970.',
  'webhook-signature': 'One or more `v1,` signatures, with spaces between.',
};

/** An entry of the document's `webhooks`. `data` is the schema of the body's `data`. */
export function describeWebhook(type: string, data: object): [string, object] {
  const properties = {
    type: { type: 'string', enum: [type] },
    timestamp: { type: 'string', format: 'date-time', description: 'When it happened.' },
    data,
  };
  const post = {
    operationId: `on${type.replace(/(?:^|[._])(\w)/g, (_, letter: string) => letter.toUpperCase())}`,
    summary: `Tells of ${type}`,
    security: [],
    parameters: Object.entries(HEADERS).map(([name, description]) => ({
      name,
      in: 'header',
      required: true,
      description,
      schema: { type: 'string' },
    })),
    requestBody: {
      required: true,
      content: { 'application/json': { schema: { type: 'object', required: Object.keys(properties), properties } } },
    },
    responses: {
      '2XX': { description: 'Received. After any other answer it is sent again.' },
      410: { description: 'Switches the endpoint off.' },
    },
  };
  return [type, { post }];
}

const PLUGIN_DATA = {
  type: 'object',
  required: ['id'],
  properties: {
    id: { type: 'string', example: EXAMPLE_ID, description: 'The id of the record that it happened to.' },
    slug: { type: 'string', description: "The record's slug, if the event has one." },
    previousSlug: { type: 'string', description: 'The slug before, if the event has one.' },
  },
};

/** Adds the webhooks of this store's plugins, once the enums have their names. */
export function addPluginWebhooks(document: OpenAPIObject & { webhooks?: object }, types: string[]): void {
  document.webhooks = {
    ...document.webhooks,
    ...Object.fromEntries(types.map((type) => describeWebhook(type, PLUGIN_DATA))),
  };
  for (const name of Object.values(WEBHOOK_ENUMS)) {
    const schema = document.components?.schemas?.[name];
    if (schema && 'enum' in schema) schema.enum?.push(...types);
  }
}
