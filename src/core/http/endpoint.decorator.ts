import { applyDecorators, HttpCode, SetMetadata, type Type, UseInterceptors } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { ApiConsumes, ApiExtension, ApiOperation, ApiResponse } from '@nestjs/swagger';
import { STATUS_CODES } from 'node:http';
import { SecondFactorSetupRequired } from '#core/access/access.errors.js';
import { type Access, ACCESS, API_KEYS, type Role } from '#core/access/caller.js';
import { EDITOR_PERMISSIONS, isPermission } from '#core/access/permissions.js';
import * as common from '#core/common/common.errors.js';
import type { ErrorKind } from '#core/common/domain-error.js';
import { EditableDto } from './editable.dto.js';
import { CACHE, EtagInterceptor, type TagsOf } from './etag.interceptor.js';
import { JsonBodyInterceptor } from './json-body.interceptor.js';
import { LocationInterceptor } from './location.interceptor.js';
import { errorResponses, header } from './openapi/responses.js';
import { PARAMETER_ERRORS } from './params.js';
import { UploadInterceptor } from './upload.interceptor.js';

export interface EndpointOptions {
  /** The operationId. Generated clients name their methods by it, so it never changes. */
  id: string;
  summary: string;
  description?: string;
  /** `public`, `user` for anyone signed in, a permission such as `orders:read`, `staff` for any, `editor` or `admin`. */
  access: Access;
  /** `false` keeps API keys out. */
  apiKeys?: boolean;
  /** The answer's DTO. Without one the answer is 204. */
  returns?: Type;
  /** The media types of an answer that is, or may be, a file. */
  files?: string[];
  /** Makes the body a multipart form with a `file` of at most this size. Its DTO extends UploadDto. */
  uploadBytes?: number;
  /** Makes the answer 201, with this `Location`; `{name}` is filled from the answer. */
  created?: string;
  status?: number;
  /** A body that works on the demo store, where the examples of all the fields together would not. */
  example?: object;
  /** Caches a GET's response under these tags: for guests on a public route, or for staff on a route with a permission. */
  cache?: TagsOf;
  /** Whether a client may send it again after a timeout, without an idempotency key. By default a GET or PUT may be. */
  safeToRepeat?: boolean;
  /** The service's own errors. Those that follow from the access and the parameters are added. */
  errors?: ErrorKind[];
}

const WHO = {
  public: 'Open to everyone.',
  user: 'For anyone who is signed in.',
  staff: 'For anyone who holds a permission.',
  editor: 'For editors and admins.',
  admin: 'For admins.',
};

/** The least built-in role that is let through. */
function leastRole(access: Access): Role | 'public' {
  if (isPermission(access)) return EDITOR_PERMISSIONS.includes(access) ? 'editor' : 'admin';
  return access === 'staff' ? 'editor' : access;
}

function describeAccess(access: Access): string {
  if (!isPermission(access)) return WHO[access];
  return `Needs the permission \`${access}\`, which ${leastRole(access) === 'editor' ? 'editors and ' : ''}admins hold.`;
}

/** Declares a route once, for the guards, the answer's status and headers, and OpenAPI. */
export function Endpoint(options: EndpointOptions): MethodDecorator {
  const { id, summary, description, access, apiKeys = true, returns, files, uploadBytes, created } = options;
  const status = options.status ?? (created ? 201 : (returns ?? files) ? 200 : 204);
  const tagged = returns?.prototype instanceof EditableDto || options.cache !== undefined;

  return (target, key, descriptor) => {
    const takes = (kind: RouteParamtypes): boolean =>
      Object.keys((Reflect.getMetadata(ROUTE_ARGS_METADATA, target.constructor, key) ?? {}) as object).some(
        (argument) => argument.startsWith(`${kind}:`),
      );
    const hasBody = takes(RouteParamtypes.BODY);
    const errors = [
      ...(options.errors ?? []),
      ...((Reflect.getOwnMetadata(PARAMETER_ERRORS, target, key) ?? []) as ErrorKind[]),
      ...(hasBody ? [common.MalformedRequest, common.PayloadTooLarge, common.UnsupportedMediaType] : []),
      ...(hasBody || takes(RouteParamtypes.QUERY) ? [common.ValidationFailed] : []),
      ...(access === 'public' ? [] : [common.Unauthenticated]),
      ...(access === 'public' || access === 'user' ? [] : [common.Forbidden, SecondFactorSetupRequired]),
      ...(apiKeys ? [] : [common.SignInRequired]),
      ...[common.InvalidToken, common.RateLimited, common.InternalError, common.ServiceUnavailable],
    ];
    const headers = {
      ...header('X-Request-Id'),
      ...((created !== undefined || status === 303) && header('Location')),
      ...(tagged && header('ETag')),
    };

    applyDecorators(
      SetMetadata(ACCESS, access),
      SetMetadata(API_KEYS, apiKeys),
      SetMetadata(CACHE, options.cache),
      HttpCode(status),
      UseInterceptors(
        ...(hasBody ? [uploadBytes ? new UploadInterceptor(uploadBytes) : JsonBodyInterceptor] : []),
        ...(tagged ? [EtagInterceptor] : []),
        ...(created ? [new LocationInterceptor(created)] : []),
      ),
      ApiOperation({
        operationId: id,
        summary,
        description: [description, describeAccess(access) + (apiKeys ? '' : ' Not with an API key.')]
          .filter(Boolean)
          .join('\n\n'),
        security: access === 'public' ? [{}, { bearer: [] }] : [{ bearer: [] }],
      }),
      ApiExtension('x-access', leastRole(access)),
      ...(isPermission(access) ? [ApiExtension('x-permission', access)] : []),
      ApiResponse({ status, description: STATUS_CODES[status], type: returns, headers }),
      ...(uploadBytes ? [ApiConsumes('multipart/form-data')] : []),
      ...(options.example ? [ApiExtension('x-example', options.example)] : []),
      ...(files ? [ApiExtension('x-files', files)] : []),
      ...(options.safeToRepeat === undefined ? [] : [ApiExtension('x-safe-to-repeat', options.safeToRepeat)]),
      ...errorResponses(errors).map((response) => ApiResponse(response)),
    )(target, key, descriptor);
  };
}
