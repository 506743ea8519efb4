import type { Page } from '#core/database/paging/page.dto.js';
import type { ProblemDto } from '#core/http/problem.dto.js';
import type { TokensDto } from '#modules/auth/auth.dto.js';
import type { Contract } from './contract.js';

/** What the store answered, with its JSON body parsed. */
export interface Answer<Body = unknown> {
  status: number;
  headers: Headers;
  body: Body;
}

type Sent = Record<string, string>;
type Tokens = Pick<TokensDto, 'accessToken'> & Partial<TokensDto>;

/** An HTTP client for one caller. Every answer that it receives is checked against the OpenAPI document. */
export class Client {
  constructor(
    private readonly url: string,
    private readonly contract: Contract,
    readonly tokens?: Tokens,
  ) {}

  get user(): TokensDto['user'] {
    if (!this.tokens?.user) throw new Error('This client did not sign in.');
    return this.tokens.user;
  }

  /** The same store, with these tokens. */
  as(tokens: Tokens): Client {
    return new Client(this.url, this.contract, tokens);
  }

  get<Body>(path: string, headers?: Sent): Promise<Answer<Body>> {
    return this.send('GET', path, undefined, headers);
  }

  post<Body>(path: string, body?: unknown, headers?: Sent): Promise<Answer<Body>> {
    return this.send('POST', path, body, headers);
  }

  put<Body>(path: string, body: unknown, headers?: Sent): Promise<Answer<Body>> {
    return this.send('PUT', path, body, headers);
  }

  patch<Body>(path: string, body: unknown, headers?: Sent): Promise<Answer<Body>> {
    return this.send('PATCH', path, body, headers);
  }

  delete(path: string, headers?: Sent): Promise<Answer> {
    return this.send('DELETE', path, undefined, headers);
  }

  /** `path` is below /api/v1, unless it starts with /api or /health. Bytes and forms go as they are, the rest as JSON. */
  async send<Body>(method: string, path: string, body?: unknown, headers: Sent = {}): Promise<Answer<Body>> {
    const full = /^\/(api\/|health\b)/.test(path) ? path : `/api/v1${path}`;
    const json = body !== undefined && !(body instanceof FormData);
    const response = await fetch(this.url + full, {
      method,
      redirect: 'manual',
      body: json && !Buffer.isBuffer(body) ? JSON.stringify(body) : (body as RequestInit['body']),
      headers: {
        ...(json && { 'content-type': 'application/json' }),
        ...(this.tokens && { authorization: `Bearer ${this.tokens.accessToken}` }),
        ...headers,
      },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const parsed: unknown = response.headers.get('content-type')?.includes('json')
      ? JSON.parse(bytes.toString())
      : bytes;
    const answer = {
      status: response.status,
      headers: response.headers,
      body: (bytes.length > 0 ? parsed : undefined) as Body,
    };
    this.contract.check(method, full.replace(/\?.*/s, ''), answer);
    return answer;
  }

  /** Every item of a list, by following its cursors. */
  async all<Item>(path: string): Promise<Item[]> {
    const items: Item[] = [];
    for (let cursor: string | null = ''; cursor !== null;) {
      const page: Page<Item> = await ok(
        this.get<Page<Item>>(cursor ? `${path}${path.includes('?') ? '&' : '?'}cursor=${cursor}` : path),
      );
      items.push(...page.items);
      cursor = page.nextCursor;
    }
    return items;
  }
}

/** The body of an answer that must be a success. */
export async function ok<Body>(answer: Answer<Body> | Promise<Answer<Body>>): Promise<Body> {
  const { status, body } = await answer;
  if (status >= 300) throw new Error(`Expected a success, but got ${status} ${JSON.stringify(body)}`);
  return body;
}

/** An answer in brief, such as "201", "409 sku_taken" or "422 validation_failed name:blank". */
export function brief({ status, body }: Answer): string {
  if (status < 400) return String(status);
  const { code, errors = [] } = body as ProblemDto;
  return [
    status,
    code,
    ...(code === 'validation_failed' ? errors.map((error) => `${error.field}:${error.code}`) : []),
  ].join(' ');
}
