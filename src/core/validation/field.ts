import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import * as check from 'class-validator';

export interface FieldOptions {
  description?: string;
  example?: unknown;
  /** May be left out. */
  optional?: boolean;
  /** May be `null`. */
  nullable?: boolean;
  /** Only documents the value; the property's initializer or the column sets it. */
  default?: unknown;
}

/** The transformer group of a query string, where numbers and booleans arrive as text. */
export const FROM_TEXT = 'fromText';

/** Declares a field once, for validation and for OpenAPI. Every decorator in fields.ts is made with it. */
export function field(options: FieldOptions, schema: object, ...rules: PropertyDecorator[]): PropertyDecorator {
  const { description, example, optional = false, nullable = false } = options;
  const given = Object.entries({ description, example, default: options.default, nullable: nullable || undefined });
  const documented = { ...schema, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
  return applyDecorators(
    ApiProperty({ ...documented, required: !optional }),
    check.ValidateIf((_, value) => !(optional && value === undefined) && !(nullable && value === null)),
    check.IsDefined({
      message: ({ value }) => (value === null ? '$property must not be null' : '$property is required'),
    }),
    ...rules,
  );
}

/** A custom validation rule. Its error has this `code`, and the field's name followed by `reason` as its message. */
export function rule(code: string, reason: string, isValid: (value: never) => boolean): PropertyDecorator {
  return check.ValidateBy({
    name: code,
    validator: { validate: isValid, defaultMessage: () => `$property ${reason}` },
  });
}

export function transformText(change: (text: string) => unknown, groups?: string[]): PropertyDecorator {
  return Transform(({ value }: { value: unknown }) => (typeof value === 'string' ? change(value) : value), { groups });
}
