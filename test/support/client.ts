/** An HTTP client for one caller. Every answer that it receives is checked against the OpenAPI document. */
export class Client {
  constructor(url, contract, tokens = undefined) {
    Object.assign(this, { url, contract, tokens, user: tokens?.user });
  }

  /** The same store, with these tokens. */
  as(tokens) {
    return new Client(this.url, this.contract, tokens);
  }

  get = (path, headers = {}) => this.send('GET', path, undefined, headers);
  post = (path, body = undefined, headers = {}) => this.send('POST', path, body, headers);
  patch = (path, body, headers = {}) => this.send('PATCH', path, body, headers);
  delete = (path, headers = {}) => this.send('DELETE', path, undefined, headers);

  /** `path` is below /api/v1, unless it starts with /api or /health. Bytes and forms go as they are, the rest as JSON. */
  async send(method, path, body = undefined, headers = {}) {
    const full = /^\/(api\/|health)/.test(path) ? path : `/api/v1${path}`;
    const json = body !== undefined && !(body instanceof FormData);
    const response = await fetch(this.url + full, {
      method,
      redirect: 'manual',
      body: json && !Buffer.isBuffer(body) ? JSON.stringify(body) : body,
      headers: {
        ...(json && { 'content-type': 'application/json' }),
        ...(this.tokens && { authorization: `Bearer ${this.tokens.accessToken}` }),
        ...headers,
      },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const parsed = response.headers.get('content-type')?.includes('json') ? JSON.parse(bytes.toString()) : bytes;
    const answer = { status: response.status, headers: response.headers, body: bytes.length > 0 ? parsed : undefined };
    this.contract.check(method, full.split('?')[0], answer);
    return answer;
  }

  /** Every item of a list, by following its cursors. */
  async all(path) {
    const items = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await ok(this.get(cursor ? `${path}${path.includes('?') ? '&' : '?'}cursor=${cursor}` : path));
      items.push(...page.items);
      cursor = page.nextCursor;
    }
    return items;
  }
}

/** The body of an answer that must be a success. */
export async function ok(answer) {
  const { status, body } = await answer;
  if (status >= 300) throw new Error(`Expected a success, but got ${status} ${JSON.stringify(body)}`);
  return body;
}

/** An answer in brief, such as "201", "409 sku_taken" or "422 validation_failed name:blank". */
export function brief({ status, body }) {
  const faults = body?.code === 'validation_failed' ? body.errors.map(({ field, code }) => `${field}:${code}`) : [];
  return [status, ...(status >= 400 ? [body.code] : []), ...faults].join(' ');
}

/** How often each brief answer came. */
export function tally(answers) {
  const counts = {};
  for (const answer of answers) counts[brief(answer)] = (counts[brief(answer)] ?? 0) + 1;
  return counts;
}
