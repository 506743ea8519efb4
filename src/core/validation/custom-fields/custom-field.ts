import type { Type } from '@nestjs/common';
import { generateSchema } from '@nestjs/swagger';
import { plainToInstance } from 'class-transformer';
import { DomainError } from '#core/common/domain-error.js';
import { ChangesOf } from '../fields.js';
import { MAX_MONEY } from '../limits.js';
import { validate } from '../validate.js';

/** What can carry custom fields. */
export type CustomFieldOwner = 'product' | 'variant' | 'user' | 'order';

/** From least to most: each may write all that those before it may. */
export const WRITERS = ['customer', 'staff', 'plugin'] as const;
export type Writer = (typeof WRITERS)[number];

/** Who reads. `public` is anyone who may read the record at all; `staff` also see what is private or unpublished. */
export type Audience = 'staff' | 'public';

/** Custom fields' values by their names, as JSON holds them. */
export type CustomValues = Record<string, string | number | boolean | null>;

/** Who may read and write a class of custom fields. */
export interface CustomFieldOptions {
  /** Shows the fields to anyone who may read the record. By default only staff see them. */
  public?: boolean;
  /** `staff` by default. `plugin` keeps the API, the forms and imports out; `customer` lets users edit their own, and send them with an order. */
  editableBy?: Writer;
}

interface Schema {
  type?: string;
  format?: string;
  enum?: string[];
  description?: string;
  nullable?: boolean;
  maxLength?: number;
  maximum?: number;
}

/** One declared field. */
export interface CustomField extends Required<CustomFieldOptions> {
  name: string;
  owner: CustomFieldOwner;
  /** The class that declares it. */
  declaredBy: Type<object>;
  /** That class, with every field optional. */
  changes: Type<object>;
  schema: Schema;
  kind: 'line' | 'text' | 'choice' | 'time' | 'integer' | 'decimal' | 'money' | 'boolean';
  /** Its value until one is stored. */
  initial: CustomValues[string];
}

const DECLARED = Symbol('custom fields');
/** So that a value fits a workbook's cell. */
const MAX_TEXT = 10_000;

/**
 * Adds the fields of a class to every product, variant, order or user. List the class among a module's `providers`.
 * Each field is either nullable or has an initial value, which records show until they get their own.
 *
 * @example
 * ```ts
 * @CustomFields('product', { public: true })
 * class CareFields {
 *   @BooleanField() dishwasherSafe: boolean = false;
 * }
 * ```
 */
export function CustomFields(
  owner: CustomFieldOwner,
  { public: isPublic = false, editableBy = 'staff' }: CustomFieldOptions = {},
): (type: Type<object>) => void {
  return (type) => {
    if (editableBy === 'customer' && !(isPublic && (owner === 'user' || owner === 'order')))
      throw new Error(`${type.name}: customers can edit only the public fields of users and orders.`);
    const { properties = {} } = generateSchema(type).schema as { properties?: Record<string, Schema> };
    const changes = ChangesOf(type);
    const initials = toJson(new type());
    const fields = Object.entries(properties).map(([name, schema]): CustomField => {
      const field = { name, owner, public: isPublic, editableBy, declaredBy: type, changes, schema };
      // Forms keep the record's own version under that name.
      if (!/^[a-z][a-zA-Z\d]*$/.test(name) || name === 'version')
        throw new Error(`${type.name}.${name} needs a name in camelCase, other than "version".`);
      const initial = initials[name] ?? null;
      if (!accepts(field, initial))
        throw new Error(`${type.name}.${name} must be nullable or have a valid initial value.`);
      return { ...field, initial, kind: kindOf(field) };
    });
    if (fields.length === 0) throw new Error(`${type.name} has no property with a field decorator such as @TextField.`);
    Reflect.defineMetadata(DECLARED, fields, type);
  };
}

/** The fields that a class declares: none, unless it has `@CustomFields`. */
export function fieldsDeclaredBy(type: object): CustomField[] {
  return (Reflect.getOwnMetadata(DECLARED, type) ?? []) as CustomField[];
}

/**
 * A record's values of one class of custom fields, with their types.
 *
 * @example
 * const { dishwasherSafe } = customFieldsOf(await products.get(id), CareFields);
 */
export function customFieldsOf<Fields extends object>(
  record: { customFields: CustomValues },
  type: Type<Fields>,
): Fields {
  const values = fieldsDeclaredBy(type).map((field) => [field.name, valueOf(field, record.customFields)]);
  return plainToInstance(type, Object.fromEntries(values) as object);
}

export function valueOf({ name, initial }: CustomField, stored: CustomValues): CustomValues[string] {
  const value = stored[name];
  return value === undefined ? initial : value;
}

export function mayEdit(writer: Writer, field: CustomField): boolean {
  return WRITERS.indexOf(writer) >= WRITERS.indexOf(field.editableBy);
}

/** A value as it is stored. Throws `validation_failed` if the field's rules refuse it. */
export function checkValue(
  { name, changes }: Pick<CustomField, 'name' | 'changes'>,
  value: unknown,
): CustomValues[string] {
  return toJson(validate(changes, { [name]: value }, { prefix: 'customFields.' }))[name] ?? null;
}

export function accepts(field: Pick<CustomField, 'name' | 'changes'>, value: unknown): boolean {
  try {
    checkValue(field, value);
    return true;
  } catch (error) {
    if (error instanceof DomainError) return false;
    throw error;
  }
}

function toJson(values: object): CustomValues {
  return JSON.parse(JSON.stringify(values)) as CustomValues;
}

function kindOf(field: Omit<CustomField, 'kind' | 'initial'>): CustomField['kind'] {
  const { type, format, maximum, maxLength = 0 } = field.schema;
  if (type === 'boolean') return 'boolean';
  if (type === 'number') return 'decimal';
  if (type === 'integer') return maximum === MAX_MONEY ? 'money' : 'integer';
  if (type !== 'string' || maxLength > MAX_TEXT)
    throw new Error(
      `${field.declaredBy.name}.${field.name} must be a number, a boolean, a time or a text of at most ${MAX_TEXT} characters.`,
    );
  if (field.schema.enum) return 'choice';
  if (format === 'date-time') return 'time';
  return accepts(field, 'two\nlines') ? 'text' : 'line';
}
