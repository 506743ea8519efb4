import { withRetries } from './retry.js';
import { routeOf } from './route.js';
import { Session, type Tokens } from './session.js';

/** What `createClient` takes. */
export interface ClientOptions {
  /** The store's address, without `/api/v1`. */
  baseUrl: string;
  /** For a server. It is sent while the client has no tokens. */
  apiKey?: string;
  /** Of a sign-in that has begun. `setTokens` sets them later. */
  tokens?: Tokens;
  /** Gets the new tokens after each refresh, to store them, or `undefined` when the sign-in has ended. */
  onTokens?: (tokens: Tokens | undefined) => void | Promise<void>;
  /** Further tries of a request that may be repeated. By default 3. */
  retries?: number;
  /** How long each try of such a request, and a token refresh, may take. By default 30,000. */
  timeoutMs?: number;
  /** Sent with every request. */
  headers?: Record<string, string>;
  /** In place of the global `fetch`. */
  fetch?: (request: Request) => Promise<Response>;
}

/** Sends requests with their token and idempotency key, and repeats those that may be repeated. */
export class Transport {
  readonly baseUrl: string;
  private readonly retries: number;
  private readonly timeoutMs: number;
  private readonly fetch: (request: Request) => Promise<Response>;
  private session: Session | undefined;

  constructor(private readonly options: ClientOptions) {
    if (!/^https?:\/\//i.test(options.baseUrl)) {
      throw new TypeError("baseUrl must be the store's address, such as https://shop.example.com.");
    }
    const { retries = 3, timeoutMs = 30_000, fetch = globalThis.fetch } = options;
    this.baseUrl = new URL(options.baseUrl).href.replace(/\/+$/, '');
    this.retries = wholeNumber('retries', retries, 0);
    this.timeoutMs = wholeNumber('timeoutMs', timeoutMs, 1);
    // A browser's fetch throws when it is called as another object's method.
    this.fetch = (request) => fetch(request);
    this.setTokens(options.tokens);
  }

  setTokens(tokens: Tokens | undefined): void {
    const onChange = (next: Tokens | undefined): void | Promise<void> => {
      if (this.session !== session) return;
      if (!next) this.session = undefined;
      return this.options.onTokens?.(next);
    };
    const session = tokens && new Session(tokens, (refreshToken) => this.requestTokens(refreshToken), onChange);
    this.session = session;
  }

  async send(request: Request): Promise<Response> {
    const { session, retries, timeoutMs } = this;
    const route = routeOf(request.method, request.url.slice(this.baseUrl.length).replace(/\?.*/, ''));
    const headers = new Headers(request.headers);
    if (route.retry === 'with-key' && !headers.has('Idempotency-Key')) headers.set('Idempotency-Key', randomKey());
    const bytes = await request.arrayBuffer();
    const body = bytes.byteLength > 0 ? bytes : undefined;

    const sendWith = (token?: string): Promise<Response> => {
      if (token !== undefined) headers.set('Authorization', `Bearer ${token}`);
      const once = (signal: AbortSignal): Promise<Response> =>
        this.fetch(new Request(request, { headers, body, signal }));
      const { signal } = request;
      return route.retry === 'never' ? once(signal) : withRetries(once, { retries, timeoutMs, signal });
    };
    if (route.signsIn || headers.has('Authorization')) return sendWith();
    return session ? session.authorize(sendWith) : sendWith(this.options.apiKey);
  }

  private requestTokens(refreshToken: string): Promise<Response> {
    return this.fetch(
      new Request(`${this.baseUrl}/api/v1/auth/refresh`, {
        method: 'POST',
        headers: { ...this.options.headers, 'Content-Type': 'application/json' },
        body: JSON.stringify({ refreshToken }),
        signal: AbortSignal.timeout(this.timeoutMs),
      }),
    );
  }
}

function wholeNumber(name: string, value: number, min: number): number {
  if (Number.isInteger(value) && value >= min && value < 2 ** 31) return value;
  throw new RangeError(`${name} must be a whole number from ${min} to ${2 ** 31 - 1}.`);
}

/** Not `randomUUID`, which a browser lacks on a page without HTTPS. */
function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
