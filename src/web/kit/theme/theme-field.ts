import type { FieldError } from '#core/common/domain-error.js';
import type { FormInput } from '../field.js';
import type { FormFailure } from '../form.js';
import type { Visit } from '../visit.js';

/** A control, as the theme's snippet `field` takes it. */
export interface ThemeField {
  name: string;
  /** In English. The snippet gets it translated. */
  label: string;
  value?: string | null;
  type?: 'email' | 'tel' | 'select' | 'textarea';
  autocomplete?: string;
  isOptional?: boolean;
  isHalfWidth?: boolean;
  options?: { value: string; label: string }[];
  error?: string;
}

/** The field with what was typed into it and its error, if its form has just failed. */
export function themeField(visit: Visit, field: ThemeField, failure?: FormFailure): ThemeField {
  const label = visit.text(field.label);
  const fault = failure?.error.errors?.find((one: FieldError) => one.field === field.name);
  const error = fault && visit.format.fault(fault, label).replace(/[^.?]$/, '$&.');
  return { ...field, label, value: failure?.typed[field.name]?.[0] ?? field.value, error };
}

/** What was typed into a control, or `undefined` if that is blank. */
export function textOf(typed: FormInput, name: string): string | undefined {
  const text = typed[name]?.[0]?.replaceAll('\r\n', '\n').trim();
  return text === '' ? undefined : text;
}

/** The message above a form that has failed. */
export function alertOf(visit: Visit, failure: FormFailure | undefined, fields: ThemeField[]): string | undefined {
  if (!failure) return undefined;
  return fields.some(({ error }) => error)
    ? visit.text('This was not done. See the marked fields.')
    : visit.format.error(failure.error);
}
