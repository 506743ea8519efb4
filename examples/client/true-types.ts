// Compiles only while the document gives these their true types.
import type { Client, operations, Schemas, WebhookEvent, webhooks } from 'tillhouse/client';

declare const client: Client;
export const comments = () =>
  client.paginate('/api/v1/posts/{idOrSlug}/comments', { params: { path: { idOrSlug: 'a' } } });
// @ts-expect-error A path's parameters cannot be left out.
export const noPost = () => client.paginate('/api/v1/posts/{idOrSlug}/comments');
// @ts-expect-error Only a list can be paged.
export const noList = () => client.paginate('/api/v1/users/me');
// @ts-expect-error Products have no such order.
export const noSort = () => client.paginate('/api/v1/products', { params: { query: { sort: 'colour' } } });
type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
type AllTrue<Checks extends true[]> = Checks;

export type Checks = AllTrue<
  [
    Same<Schemas['Variant']['price'], number | null>,
    Same<Schemas['Variant']['sku'], string | null>,
    Same<Schemas['Variant']['options'], Record<string, string>>,
    Same<Schemas['Product']['status'], 'draft' | 'active' | 'archived'>,
    Same<ReturnType<typeof comments>, AsyncGenerator<Schemas['Comment'], void>>,
    Same<Extract<WebhookEvent, { type: 'category.updated' }>['data']['slug'], string>,
    'of.a.plugin' extends Schemas['EventType'] ? true : false,
    Same<Schemas['NewUser']['roles'], ('user' | 'editor' | 'admin')[] | undefined>,
    Same<operations['importProducts']['requestBody']['content']['multipart/form-data']['file'], Blob>,
    Same<operations['register']['responses'][409]['content']['application/problem+json']['code'], 'email_taken'>,
    Same<webhooks['order.placed']['post']['requestBody']['content']['application/json']['type'], 'order.placed'>,
  ]
>;
