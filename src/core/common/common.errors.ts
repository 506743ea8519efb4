import { defineError, type DomainError, type FieldError } from './domain-error.js';

export const MalformedRequest = defineError(400, 'malformed_request', 'The request cannot be parsed.');
export const Unauthenticated = defineError(401, 'unauthenticated', 'Sign in, and send the token as a Bearer token.');
export const InvalidToken = defineError(401, 'invalid_token', 'The token is not valid, has expired or was revoked.');
export const Forbidden = defineError(403, 'forbidden', 'Your role does not allow this.');
export const SignInRequired = defineError(403, 'sign_in_required', 'An API key cannot do this. Use an access token.');
/** What `found()` and the services' `get` throw. List it among an endpoint's `errors`. */
export const NotFound = defineError(404, 'not_found', 'There is no such resource.');
export const MethodNotAllowed = defineError(405, 'method_not_allowed', 'This path does not take that method.');
export const RequestTimeout = defineError(408, 'request_timeout', 'The request took too long to arrive.');
export const SlugTaken = defineError(409, 'slug_taken', 'This slug is already in use.');
export const PreconditionFailed = defineError(412, 'precondition_failed', 'It was edited since you read it.');
export const PayloadTooLarge = defineError(413, 'payload_too_large', 'The body is too large.');
export const UnsupportedMediaType = defineError(415, 'unsupported_media_type', 'The body has the wrong media type.');
export const ValidationFailed = defineError(422, 'validation_failed', 'Some fields are not valid.');
export const RateLimited = defineError(429, 'rate_limited', 'Too many tries. Wait for Retry-After seconds.');
export const HeadersTooLarge = defineError(431, 'headers_too_large', 'The URL and headers exceed 16 KiB.');
export const InternalError = defineError(500, 'internal_error', 'Something went wrong on our side.');
export const ServiceUnavailable = defineError(503, 'service_unavailable', 'The database is busy or away. Try again.');

const MAX_LISTED_ERRORS = 100;

/** A 422 `validation_failed` for these fields: `throw invalid(fault('rating', 'out_of_range', 'must be 1 to 5'))`. */
export function invalid(...errors: FieldError[]): DomainError {
  const detail = errors.slice(0, 3).map((error) => error.message);
  if (errors.length > detail.length) detail.push(`and ${errors.length - detail.length} more`);
  return new ValidationFailed(`${detail.join('; ')}.`, errors.slice(0, MAX_LISTED_ERRORS));
}

/** A field error whose message is the field's name followed by `reason`. */
export function fault(field: string, code: string, reason: string): FieldError {
  return { field, code, message: `${field} ${reason}` };
}

/** Gives `value`, or throws `not_found` with "There is no such `what`." */
export function found<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw new NotFound(`There is no such ${what}.`);
  return value;
}
