// Compiles only while the document gives these their true types.
import type { components, operations, webhooks } from './api.js';

type Schemas = components['schemas'];
type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
type AllTrue<Checks extends true[]> = Checks;

export type Checks = AllTrue<
  [
    Same<Schemas['Variant']['price'], number | null>,
    Same<Schemas['Variant']['sku'], string | null>,
    Same<Schemas['Variant']['options'], Record<string, string>>,
    Same<Schemas['Product']['status'], 'draft' | 'active' | 'archived'>,
    Same<Schemas['NewUser']['roles'], ('user' | 'editor' | 'admin')[] | undefined>,
    Same<operations['importProducts']['requestBody']['content']['multipart/form-data']['file'], Blob>,
    Same<operations['register']['responses'][409]['content']['application/problem+json']['code'], 'email_taken'>,
    Same<webhooks['order.placed']['post']['requestBody']['content']['application/json']['type'], 'order.placed'>,
  ]
>;
