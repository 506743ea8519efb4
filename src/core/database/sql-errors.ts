interface SqlError {
  code?: string;
  message?: string;
  constraint?: string;
  table?: string;
}

/** TypeORM wraps the driver's error; raw statements throw it bare. */
function unwrap(error: unknown): SqlError {
  const outer = Object(error) as SqlError & { driverError?: SqlError };
  return outer.driverError ?? outer;
}

/** A deadlock or a serialization failure: the same work can succeed if it is run again. */
export function isRetryable(error: unknown): boolean {
  const { code } = unwrap(error);
  return code === '40P01' || code === '40001';
}

/** An earlier error has already aborted the transaction. */
export function isAborted(error: unknown): boolean {
  return unwrap(error).code === '25P02';
}

/** The database is unreachable, out of resources, or did not answer within a timeout. */
export function isUnavailable(error: unknown): boolean {
  const { code = '', message = '' } = unwrap(error);
  return (
    isRetryable(error) ||
    /^(08|53|57)...$|^(55P03|55000|25P03|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENOTFOUND|EAI_AGAIN)$/.test(
      code,
    ) ||
    // pg and TypeORM give these no code.
    /^(timeout exceeded when trying to connect|Connection terminated|Query runner already released)|is not queryable$/.test(
      message,
    )
  );
}

export function isDuplicate(error: unknown): boolean {
  return unwrap(error).code === '23505';
}

/** For `.catch()`: turns the violation of a named constraint into its domain error. */
export function onConstraint(errors: Record<string, () => Error>): (error: unknown) => never {
  return (error) => {
    throw errors[unwrap(error).constraint ?? '']?.() ?? error;
  };
}

/** For `.catch()` on a delete: turns a refusal by any table that still refers to the row into a domain error. */
export function onStillReferenced(toError: (table: string) => Error): (error: unknown) => never {
  return (error) => {
    const { code = '', table = '' } = unwrap(error);
    throw ['23503', '23001'].includes(code) ? toError(table) : error;
  };
}
