import { InternalError, ServiceUnavailable } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { isUnavailable } from '#core/database/sql-errors.js';
import { errorFields, type Logger } from '#core/telemetry/logger.js';

/** Converts anything thrown to the error that the caller sees, and logs it if it was unexpected. */
export function asDomainError(thrown: unknown, logger: Logger, requestId: string): DomainError {
  if (thrown instanceof DomainError) return thrown;
  const fields = { requestId, ...errorFields(thrown) };
  if (isUnavailable(thrown)) {
    logger.warn('the database is busy or away', { ...fields, stack: undefined });
    return new ServiceUnavailable();
  }
  logger.error('a request failed', fields);
  return new InternalError();
}
