export interface FieldError {
  field: string;
  code: string;
  message: string;
  id?: string;
  available?: number;
}

export interface ErrorKind {
  readonly status: number;
  readonly code: string;
  readonly summary: string;
}

/** An expected failure. Its code is part of the API; its message is shown to the caller. */
export class DomainError extends Error {
  /** Seconds after which the same request may succeed. */
  retryAfter?: number;

  constructor(
    readonly kind: ErrorKind,
    detail: string = kind.summary,
    readonly errors?: FieldError[],
  ) {
    super(detail);
  }
}

export interface ErrorClass extends ErrorKind {
  new (detail?: string, errors?: FieldError[]): DomainError;
  /** Creates the error, and names the field that caused it. */
  at(field: string, detail?: string): DomainError;
}

/** Declares an error once, for `throw new …()` in a service and for `errors: […]` on its endpoint. */
export function defineError(status: number, code: string, summary: string): ErrorClass {
  return class Defined extends DomainError {
    static readonly status = status;
    static readonly code = code;
    static readonly summary = summary;

    constructor(detail?: string, errors?: FieldError[]) {
      super(Defined, detail, errors);
    }

    static at(field: string, detail: string = summary): DomainError {
      return new Defined(detail, [{ field, code, message: detail }]);
    }
  };
}
