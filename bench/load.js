import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const agent = new Agent({ keepAlive: true });

/** A client on node:http, which leaves more of the machine to the store than fetch would. Any failure throws. */
export class Caller {
  constructor(port, headers = {}) {
    Object.assign(this, { port, headers });
  }

  async send(method, path, body, more = {}) {
    const headers = { ...this.headers, ...(body && { 'content-type': 'application/json' }), ...more };
    const answer = await new Promise((resolve, reject) =>
      request({ host: '127.0.0.1', port: this.port, method, path, headers, agent }, resolve)
        .on('error', reject)
        .end(JSON.stringify(body)),
    );
    let text = '';
    for await (const part of answer.setEncoding('utf8')) text += part;
    if (answer.statusCode >= 300) throw new Error(`${method} ${path}: ${text}`);
    return answer.headers['content-type'].startsWith('text/html') ? text : JSON.parse(text);
  }

  get = (path) => this.send('GET', `/api/v1${path}`);
  post = (path, body, headers) => this.send('POST', `/api/v1${path}`, body, headers);

  async signIn(email, password) {
    const { accessToken } = await this.post('/auth/login', { email, password });
    return new Caller(this.port, { authorization: `Bearer ${accessToken}` });
  }

  /** Every item of a list whose path has a query. */
  async all(path, cursor = undefined) {
    const { items, nextCursor } = await this.get(`${path}&limit=100${cursor ? `&cursor=${cursor}` : ''}`);
    return nextCursor ? [...items, ...(await this.all(path, nextCursor))] : items;
  }

  /** Imports these lines, each of which but the header must become a variant. */
  async import(lines) {
    const { variants } = await this.upload(lines.join('\n'));
    if (variants !== lines.length - 1) throw new Error(`The import read ${variants} of ${lines.length - 1} rows.`);
  }

  /** Uploads a file, waits for its import to end, and gives the counts. */
  async upload(file) {
    const body = new FormData();
    body.set('file', new Blob([file]), 'products.csv');
    const sent = { method: 'POST', body, headers: this.headers };
    let result = await (await fetch(`http://127.0.0.1:${this.port}/api/v1/product-imports`, sent)).json();
    while (result.progress < 100) result = await sleep(100).then(() => this.get(`/product-imports/${result.id}`));
    if (!result.counts) throw new Error(`The import failed: ${JSON.stringify(result)}`);
    return result.counts;
  }
}

/** Keeps `connections` operations going for `seconds`, and gives how long each took, sorted. */
export async function drive(operation, connections, seconds) {
  const [began, times] = [performance.now(), []];
  const loop = async (_, connection) => {
    for (let now = performance.now(); now - began < seconds * 1000; now = performance.now()) {
      await operation(connection);
      times.push(performance.now() - now);
    }
  };
  await Promise.all(Array.from({ length: connections }, loop));
  return { times: times.sort((a, b) => a - b), seconds: (performance.now() - began) / 1000 };
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
export const rounded = (number, digits = 0) => Number(number.toFixed(digits));
