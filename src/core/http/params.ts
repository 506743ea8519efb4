import { createParamDecorator } from '@nestjs/common';
import { ApiHeader, ApiParam } from '@nestjs/swagger';
import type { Request } from 'express';
import { NotFound, PreconditionFailed } from '#core/common/common.errors.js';
import type { ErrorKind } from '#core/common/domain-error.js';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { idOrSlug, UUID } from '#core/common/slug.js';
import { isStorable } from '#core/validation/screen-input.js';
import { versionsIn } from './etag.interceptor.js';

export const PARAMETER_ERRORS = Symbol('parameter errors');

/** Creates a parameter decorator that also adds its OpenAPI description and its errors to the endpoint. */
export function parameter(
  read: (request: Request) => unknown,
  docs: MethodDecorator,
  errors: ErrorKind[],
): ParameterDecorator {
  const document: ParameterDecorator = (target, key = '') => {
    const known = (Reflect.getOwnMetadata(PARAMETER_ERRORS, target, key) ?? []) as ErrorKind[];
    Reflect.defineMetadata(PARAMETER_ERRORS, [...known, ...errors], target, key);
    docs(target, key, Object.getOwnPropertyDescriptor(target, key) ?? {});
  };
  return createParamDecorator(
    (_: undefined, context) => read(context.switchToHttp().getRequest<Request>()),
    [document],
  )();
}

/** A UUID in the path. Anything else names no resource. */
export function IdParam(name = 'id'): ParameterDecorator {
  return parameter(
    (request) => {
      const id = String(request.params[name]);
      if (!UUID.test(id)) throw new NotFound(`The ${name} in the path is not a UUID.`);
      return id.toLowerCase();
    },
    ApiParam({ name, type: String, format: 'uuid', example: EXAMPLE_ID }),
    [NotFound],
  );
}

/** `:idOrSlug` in the path, as an IdOrSlug. */
export function IdOrSlugParam(example: string): ParameterDecorator {
  return parameter(
    (request) => {
      const text = String(request.params.idOrSlug);
      if (!isStorable(text)) throw new NotFound('The idOrSlug in the path is neither an id nor a slug.');
      return idOrSlug(text);
    },
    ApiParam({ name: 'idOrSlug', type: String, description: 'The id or the slug.', example }),
    [NotFound],
  );
}

/** The `If-Match` header, as ExpectedVersions. */
export function IfMatch(): ParameterDecorator {
  return parameter(
    (request) => versionsIn(request.headers['if-match']),
    ApiHeader({
      name: 'If-Match',
      required: false,
      description: 'The `ETag` you read. If it was edited since, the answer is 412.',
    }),
    [PreconditionFailed],
  );
}
