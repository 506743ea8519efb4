import { EXAMPLE_ID } from '#core/common/ids.js';
import { describeWebhook } from '#core/http/openapi/webhooks.js';
import type { DomainEvent, EventKind, ResourceData, SluggedResourceData } from '#core/messaging/events/event.js';
import * as catalog from '#modules/catalog/catalog.events.js';
import * as content from '#modules/content/content.events.js';
import { InvoiceIssued } from '#modules/invoices/invoices.events.js';
import * as orders from '#modules/orders/orders.events.js';
import {
  DisputeClosed,
  DisputeOpened,
  RefundActionRequired,
  RefundCreated,
  RefundFailed,
  RefundSucceeded,
} from '#modules/payments/payments.events.js';
import * as posts from '#modules/posts/posts.events.js';
import { ProductsImported } from '#modules/product-files/product-files.events.js';
import { ReturnApproved, ReturnReceived, ReturnRejected, ReturnRequested } from '#modules/returns/returns.events.js';
import { ShipmentCreated, ShipmentUpdated } from '#modules/shipments/shipments.events.js';
import { StoreUpdated } from '#modules/store/store.events.js';
import * as users from '#modules/users/users.events.js';

import { WithdrawalProcessed } from '#modules/withdrawals/withdrawals.events.js';

/** The events that can leave the store, each with what its `data.id` names. */
const SUBJECTS = new Map<EventKind<ResourceData>, string>([
  [orders.OrderPlaced, 'order'],
  [orders.OrderPaid, 'order'],
  [orders.OrderShipped, 'order'],
  [orders.OrderCompleted, 'order'],
  [orders.OrderCancelled, 'order'],
  [orders.OrderExpired, 'order'],
  [orders.OrderRefunded, 'order'],
  [orders.OrderReopened, 'order'],
  [orders.OrderUpdated, 'order'],
  [ShipmentCreated, 'shipment'],
  [ShipmentUpdated, 'shipment'],
  [ReturnRequested, 'return'],
  [ReturnApproved, 'return'],
  [ReturnRejected, 'return'],
  [ReturnReceived, 'return'],
  [WithdrawalProcessed, 'withdrawal'],
  [DisputeOpened, 'dispute'],
  [DisputeClosed, 'dispute'],
  [RefundCreated, 'refund'],
  [RefundActionRequired, 'refund'],
  [RefundSucceeded, 'refund'],
  [RefundFailed, 'refund'],
  [InvoiceIssued, 'invoice'],
  [catalog.ProductCreated, 'product'],
  [catalog.ProductUpdated, 'product'],
  [catalog.ProductDeleted, 'product'],
  [catalog.CategoryCreated, 'category'],
  [catalog.CategoryUpdated, 'category'],
  [catalog.CategoryDeleted, 'category'],
  [ProductsImported, 'import'],
  [catalog.ProductsUpdated, 'update'],
  [catalog.PricesChanged, 'price list'],
  [catalog.StockAdjusted, 'variant'],
  [catalog.StockLow, 'variant'],
  [catalog.StockShort, 'variant'],
  [users.UserRegistered, 'user'],
  [users.UserClosed, 'user'],
  [StoreUpdated, 'store'],
  [posts.PostCreated, 'post'],
  [posts.PostPublished, 'post'],
  [posts.PostUpdated, 'post'],
  [posts.PostDeleted, 'post'],
  [content.PageCreated, 'page'],
  [content.PageUpdated, 'page'],
  [content.PageDeleted, 'page'],
  [content.MenuUpdated, 'menu'],
]);

export const WEBHOOK_TYPES = [...SUBJECTS.keys()].map((kind) => kind.type);
export const TEST_TYPE = 'webhook.test';

/** Whether an event can leave the store: one of the list above, or a plugin's that asks to. */
export function isWebhook({ type, webhook = false }: EventKind<unknown>): boolean {
  return webhook || WEBHOOK_TYPES.includes(type);
}

/** These name a variant, and are sent with the slug of its product. */
export const VARIANT_TYPES = [...SUBJECTS].flatMap(([{ type }, subject]) => (subject === 'variant' ? type : []));

export type WebhookEvent = Pick<
  DomainEvent<ResourceData & Partial<SluggedResourceData>>,
  'id' | 'type' | 'occurredAt' | 'data'
>;

/** Only the id and the slugs leave the store: a receiver reads the rest through the API, with rights of its own. */
export function payloadOf({ type, occurredAt, data: { id, slug, previousSlug } }: WebhookEvent): string {
  return JSON.stringify({ type, timestamp: occurredAt, data: { id, slug, previousSlug } });
}

const EXAMPLE_SLUGS: Record<string, string | undefined> = {
  product: 'stoneware-mug',
  category: 'kitchen',
  post: 'caring-for-cast-iron',
  page: 'about-us',
  menu: 'main',
};

function dataSchemaOf(subject: string): object {
  const id = { type: 'string', format: 'uuid', example: EXAMPLE_ID, description: `The ${subject}'s id.` };
  if (subject === 'variant') {
    const description = "Its product's slug, unless the variant was deleted before this was sent.";
    const slug = { type: 'string', example: EXAMPLE_SLUGS.product, description };
    return { type: 'object', required: ['id'], properties: { id, slug } };
  }
  const example = EXAMPLE_SLUGS[subject];
  if (example === undefined) return { type: 'object', required: ['id'], properties: { id } };
  const slug = { type: 'string', example, description: `The ${subject}'s slug after this change.` };
  const previousSlug = { type: 'string', description: 'The slug before, if this change gave it a new one.' };
  return { type: 'object', required: ['id', 'slug'], properties: { id, slug, previousSlug } };
}

/** For the OpenAPI document's `webhooks`. */
export const WEBHOOK_DOCS = Object.fromEntries([
  ...[...SUBJECTS].map(([{ type }, subject]) => describeWebhook(type, dataSchemaOf(subject))),
  describeWebhook(TEST_TYPE, dataSchemaOf('endpoint')),
]);
