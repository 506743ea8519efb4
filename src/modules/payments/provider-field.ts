import { IsString } from 'class-validator';
import { enumSchema, nameEnum } from '#core/validation/enums.js';
import { field, type FieldOptions } from '#core/validation/field.js';

export const BUILT_IN_PROVIDERS = nameEnum(
  ['manual', 'stripe'],
  'PaymentProvider',
  'Who takes the money. With `manual`, staff record it. Plugins add their own.',
);

/** A payment provider's name. Plugins add to the names, so the service checks it, and not the field. */
export function ProviderField(options: FieldOptions = {}): PropertyDecorator {
  return field({ example: 'manual', ...options }, enumSchema(BUILT_IN_PROVIDERS, true), IsString());
}
