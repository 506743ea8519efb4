import { ApiSchema } from '@nestjs/swagger';
import { STATUS_CODES } from 'node:http';
import type { DomainError, FieldError } from '#core/common/domain-error.js';
import { IdField, IntegerField, ListField, RawTextField } from '#core/validation/fields.js';

export const PROBLEM_JSON = 'application/problem+json';

@ApiSchema({ description: 'What is wrong with one field of a request.' })
export class FieldErrorDto implements FieldError {
  @RawTextField({ max: 1000, example: 'items.0.quantity', description: 'The path to the field, with dots.' })
  field!: string;

  @RawTextField({ max: 100, example: 'out_of_range' })
  code!: string;

  @RawTextField({ max: 2000, example: 'items.0.quantity must not be less than 1' })
  message!: string;

  @IdField({ optional: true, description: 'The resource that the field refers to.' })
  id?: string;

  @IntegerField({ optional: true, example: 3, description: 'How many can be had, where too many were asked for.' })
  available?: number;
}

@ApiSchema({ description: 'An error, as RFC 9457 describes it. Branch on `code`.' })
export class ProblemDto {
  @RawTextField({ max: 100, example: 'about:blank' })
  type!: string;

  @RawTextField({ max: 100, example: 'Not Found' })
  title!: string;

  @IntegerField({ example: 404 })
  status!: number;

  @RawTextField({
    max: 10_000,
    example: 'There is no such product.',
    description: 'For people. Its wording may change.',
  })
  detail!: string;

  @RawTextField({ max: 100, example: 'not_found', description: 'For programs. It never changes.' })
  code!: string;

  @RawTextField({
    max: 64,
    example: '0b9f6c1e-52d4-4a0b-8a53-6f1d2c7e9b10',
    description: 'The same as `X-Request-Id`.',
  })
  requestId!: string;

  @ListField(FieldErrorDto, { optional: true, description: 'The fields at fault.' })
  errors?: FieldErrorDto[];
}

export function toProblem(error: Pick<DomainError, 'kind' | 'message' | 'errors'>, requestId: string): ProblemDto {
  const { status, code } = error.kind;
  const title = STATUS_CODES[status] ?? 'Error';
  return { type: 'about:blank', title, status, detail: error.message, code, requestId, errors: error.errors };
}
