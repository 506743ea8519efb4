import { type ApiResponseOptions, getSchemaPath, type OpenAPIObject } from '@nestjs/swagger';
import type { ErrorKind } from '#core/common/domain-error.js';
import { PROBLEM_JSON, toProblem } from '../problem.dto.js';

type ResponseObject = Exclude<
  NonNullable<NonNullable<OpenAPIObject['components']>['responses']>[string],
  { $ref: string }
>;

export const HEADERS = {
  'X-Request-Id': { description: 'Names this request in the log.', schema: { type: 'string' } },
  Location: { description: 'The path of what was created.', schema: { type: 'string' } },
  ETag: {
    description: 'For `If-Match` on an edit and `If-None-Match` on a read. A file has none.',
    schema: { type: 'string' },
  },
  'Retry-After': { description: 'Seconds to wait before trying again.', schema: { type: 'integer' } },
};

export function header(name: keyof typeof HEADERS): Record<string, { $ref: string }> {
  return { [name]: { $ref: `#/components/headers/${name}` } };
}

/** One response per status. */
export function errorResponses(errors: ErrorKind[]): ApiResponseOptions[] {
  return [...new Set(errors.map((error) => error.status))].map((status) => ({
    status,
    ...errorResponse(
      status,
      errors.filter((error) => error.status === status),
    ),
  }));
}

/** The response of one status, with each code that it can carry and an example of each. */
export function errorResponse(status: number, errors: ErrorKind[]): ResponseObject {
  const kinds = [...new Map(errors.map((error) => [error.code, error])).values()].sort((a, b) =>
    a.code < b.code ? -1 : 1,
  );
  const example = (kind: ErrorKind): [string, object] => [
    kind.code,
    { value: toProblem({ kind, message: kind.summary }, '0b9f6c1e-52d4-4a0b-8a53-6f1d2c7e9b10') },
  ];
  return {
    description: kinds.map(({ code, summary }) => `- \`${code}\`: ${summary}`).join('\n'),
    headers: { ...header('X-Request-Id'), ...((status === 429 || status === 503) && header('Retry-After')) },
    content: {
      [PROBLEM_JSON]: {
        schema: {
          allOf: [
            { $ref: getSchemaPath('Problem') },
            { type: 'object', properties: { code: { type: 'string', enum: kinds.map((kind) => kind.code) } } },
          ],
        },
        examples: Object.fromEntries(kinds.map(example)),
      },
    },
  };
}
