import type { components, paths, webhooks } from './generated/api.js';

/** The API's schemas by name, as in `Schemas['Product']`. */
export type Schemas = components['schemas'];

/** The body of any webhook. Checking its `type` narrows its `data`. */
export type WebhookEvent = webhooks[keyof webhooks]['post']['requestBody']['content']['application/json'];

/** What a list holds, or `never` for a path that is no list. */
export type ItemOf<Path extends keyof paths> = paths[Path] extends {
  get: { responses: { 200: { content: { 'application/json': { items: (infer Item)[]; nextCursor: unknown } } } } };
}
  ? Item
  : never;

export type ListPath = { [Path in keyof paths]: [ItemOf<Path>] extends [never] ? never : Path }[keyof paths];
