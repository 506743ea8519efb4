import { EXAMPLE_ID } from '#core/common/ids.js';
import type { About, DomainEvent, EventKind } from '#core/messaging/events/event.js';
import * as catalog from '#modules/catalog/catalog.events.js';
import * as orders from '#modules/orders/orders.events.js';
import { RefundFailed, RefundSucceeded } from '#modules/payments/payments.events.js';
import { PostPublished } from '#modules/posts/posts.events.js';
import { ProductsImported } from '#modules/product-files/product-files.events.js';
import * as users from '#modules/users/users.events.js';

/** The events that can leave the store, each with what its `data.id` names. */
const SUBJECTS = new Map<EventKind<About>, string>([
  [orders.OrderPlaced, 'order'],
  [orders.OrderPaid, 'order'],
  [orders.OrderShipped, 'order'],
  [orders.OrderCompleted, 'order'],
  [orders.OrderCancelled, 'order'],
  [orders.OrderExpired, 'order'],
  [orders.OrderRefunded, 'order'],
  [RefundSucceeded, 'refund'],
  [RefundFailed, 'refund'],
  [catalog.ProductCreated, 'product'],
  [catalog.ProductUpdated, 'product'],
  [catalog.ProductDeleted, 'product'],
  [ProductsImported, 'import'],
  [catalog.StockAdjusted, 'variant'],
  [catalog.StockLow, 'variant'],
  [users.UserRegistered, 'user'],
  [users.UserClosed, 'user'],
  [PostPublished, 'post'],
]);

export const WEBHOOK_EVENTS = [...SUBJECTS.keys()];
export const WEBHOOK_TYPES = WEBHOOK_EVENTS.map((kind) => kind.type);
export const TEST_TYPE = 'webhook.test';

/** Only the id leaves the store: a receiver reads the present state through the API, with rights of its own. */
export function payloadOf({ type, occurredAt, data }: Pick<DomainEvent, 'type' | 'occurredAt' | 'data'>): string {
  return JSON.stringify({ type, timestamp: occurredAt, data: { id: data.id } });
}

const HEADERS = {
  'webhook-id': 'The same for each try of one event. Drop repeats by it.',
  'webhook-timestamp': 'Of this try, in seconds since 1970.',
  'webhook-signature': 'One or more `v1,` signatures, with spaces between.',
};

function describe(type: string, subject: string): [string, object] {
  const id = { type: 'string', format: 'uuid', example: EXAMPLE_ID, description: `The ${subject}'s id.` };
  const properties = {
    type: { type: 'string', enum: [type] },
    timestamp: { type: 'string', format: 'date-time', description: 'When it happened.' },
    data: { type: 'object', required: ['id'], properties: { id } },
  };
  const post = {
    operationId: `on${type.replace(/(?:^|\.)(\w)/g, (_, letter: string) => letter.toUpperCase())}`,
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

/** For the OpenAPI document's `webhooks`. */
export const WEBHOOK_DOCS = Object.fromEntries([
  ...[...SUBJECTS].map(([{ type }, subject]) => describe(type, subject)),
  describe(TEST_TYPE, 'endpoint'),
]);
