import { IsString } from 'class-validator';
import { field, type FieldOptions } from '#core/validation/field.js';

export const BUILT_IN_PROVIDERS = ['manual', 'stripe'];

/** A payment provider's name. Plugins add to the names, so the service checks it, and not the field. */
export function ProviderField(options: FieldOptions = {}): PropertyDecorator {
  return field(
    { example: 'manual', ...options },
    { type: String, enum: BUILT_IN_PROVIDERS, 'x-open-enum': true },
    IsString(),
  );
}
