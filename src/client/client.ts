import createFetchClient, { type Client as FetchClient, type FetchOptions } from 'openapi-fetch';
import { ApiError } from './api-error.js';
import type { paths } from './generated/api.js';
import type { Tokens } from './session.js';
import { type ClientOptions, Transport } from './transport.js';
import type { ItemOf, ListPath } from './types.js';

type OptionsOf<Path extends ListPath> = FetchOptions<paths[Path]['get']>;

/** `GET`, `POST`, `PATCH`, `PUT` and `DELETE` are those of openapi-fetch: each gives `{data, error, response}`. */
export interface Client extends FetchClient<paths> {
  /** Every item of a list. It reads the next page when the loop gets there, and throws an `ApiError` if one is refused. */
  paginate<Path extends ListPath>(
    path: Path,
    ...options: Path extends `${string}{${string}` ? [OptionsOf<Path>] : [OptionsOf<Path>?]
  ): AsyncGenerator<ItemOf<Path>, void>;
  /** Signs the client in, or with `undefined` out. Calls that have begun keep the sign-in that they began with. */
  setTokens(tokens: Tokens | undefined): void;
}

interface ListOptions {
  params?: { query?: object };
}

type GetPage = (
  path: string,
  options: ListOptions,
) => Promise<{ data?: { items: never[]; nextCursor: string | null }; error?: unknown; response: Response }>;

/**
 * A typed client of a store's API, for Node and for browsers.
 *
 * @example
 * const client = createClient({ baseUrl: 'https://shop.example.com' });
 * for await (const product of client.paginate('/api/v1/products')) console.log(product.name);
 */
export function createClient(options: ClientOptions): Client {
  const transport = new Transport(options);
  const client = createFetchClient<paths>({
    baseUrl: transport.baseUrl,
    headers: options.headers,
    fetch: (request) => transport.send(request),
    bodySerializer: serializeBody,
  });
  return {
    ...client,
    paginate: (path: string, list?: object) => paginate(client.GET as GetPage, path, list),
    setTokens: (tokens) => {
      transport.setTokens(tokens);
    },
  };
}

async function* paginate(get: GetPage, path: string, options: ListOptions = {}): AsyncGenerator<never, void> {
  let query: object = { limit: 100, ...options.params?.query };
  for (;;) {
    const { data, error, response } = await get(path, { ...options, params: { ...options.params, query } });
    if (!data) throw new ApiError(response, error);
    yield* data.items;
    if (data.nextCursor === null) return;
    query = { ...query, page: undefined, cursor: data.nextCursor };
  }
}

/** A body that holds a file goes as a form, and any other as JSON. */
function serializeBody(body: unknown): FormData | string {
  if (body instanceof FormData) return body;
  const fields = Object.entries((body ?? {}) as Record<string, Blob | string | number | boolean | undefined>);
  if (!fields.some(([, value]) => value instanceof Blob)) return JSON.stringify(body);
  const form = new FormData();
  for (const [name, value] of fields) {
    if (value !== undefined) form.set(name, value instanceof Blob ? value : String(value));
  }
  return form;
}
