import { ModulesContainer } from '@nestjs/core';
import type { OpenAPIObject } from '@nestjs/swagger';
import type { ErrorKind } from '#core/common/domain-error.js';
import { PROBLEM_JSON, ProblemDto } from '../problem.dto.js';
import type { Operation } from './refinements.js';
import { errorResponse } from './responses.js';

const ADDITIONS = Symbol('additions to the OpenAPI document');

/** What a provider adds to the document of the store that has it: a value of a named enum, or errors of routes. */
export type Addition = { enumName: string; value: string } | { operationIds: string[]; errors: ErrorKind[] };

/** For a decorator to call. The addition counts in each store that has `provider` among its modules' providers. */
export function addToDocument(provider: object, addition: Addition): void {
  Reflect.defineMetadata(ADDITIONS, [...additionsOf(provider), addition], provider);
}

export function additionsIn(modules: ModulesContainer): Addition[] {
  const providers = [...modules.values()].flatMap((module) => [...module.providers.values()]);
  // A factory's class shows only in what it made.
  const classes = providers.flatMap(({ metatype, instance }) => [metatype, (Object(instance) as object).constructor]);
  return [...new Set(classes)].flatMap((type) => (typeof type === 'function' ? additionsOf(type) : []));
}

export function addEnumValues({ components }: OpenAPIObject, additions: Addition[]): void {
  for (const addition of additions) {
    if (!('enumName' in addition)) continue;
    const schema = components?.schemas?.[addition.enumName] as { enum: string[] };
    schema.enum = [...new Set([...schema.enum, addition.value])];
  }
}

export function addErrors({ operationId = '', responses }: Operation, additions: Addition[]): void {
  const added = additions.flatMap((one) =>
    'errors' in one && one.operationIds.includes(operationId) ? one.errors : [],
  );
  for (const status of new Set(added.map((error) => error.status))) {
    const kinds = [...errorsIn(responses[status]), ...added.filter((error) => error.status === status)];
    responses[status] = errorResponse(status, kinds);
  }
}

function additionsOf(provider: object): Addition[] {
  return (Reflect.getMetadata(ADDITIONS, provider) ?? []) as Addition[];
}

/** The errors that `errorResponse` made a response of. */
function errorsIn(response: Operation['responses'][string]): ErrorKind[] {
  const examples = response && 'content' in response ? response.content?.[PROBLEM_JSON]?.examples : undefined;
  return Object.values(examples ?? {}).map((example) => {
    const { status, code, detail } = (example as { value: ProblemDto }).value;
    return { status, code, summary: detail };
  });
}
