import type { Schemas } from './types.js';

/** A refusal that cannot be returned as `error`: that of a list's page, or of a token refresh. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: number;
  /** Absent when the answer was not the store's own, as from a proxy. */
  readonly problem: Schemas['Problem'] | undefined;

  constructor(response: Response, body: unknown) {
    const problem = isProblem(body) ? body : undefined;
    super(problem?.detail ?? `The store answered ${response.status}.`);
    this.status = response.status;
    this.problem = problem;
  }
}

export function isProblem(body: unknown): body is Schemas['Problem'] {
  return typeof body === 'object' && body !== null && 'code' in body && 'detail' in body;
}

/** The body as JSON, if it is. The response can still be read afterwards. */
export function peekJson(response: Response): Promise<unknown> {
  return response
    .clone()
    .json()
    .catch(() => undefined);
}
