// `tillhouse/client`. These names are a promise, like those of the package's root.
export { ApiError } from './api-error.js';
export { type Client, createClient } from './client.js';
export type { components, operations, paths, webhooks } from './generated/api.js';
export type { Tokens } from './session.js';
export type { ClientOptions } from './transport.js';
export type { Schemas, WebhookEvent } from './types.js';
