import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { WebhookRequest } from 'tillhouse';

interface Request {
  key: string;
  amount: number;
  currency: string;
  units: number;
  country: string;
}

interface Checkout extends Pick<Request, 'key' | 'amount' | 'currency'> {
  id: string;
  state: 'waiting' | 'paid' | 'closed';
  url: string;
  chargeId: string | null;
  refunds: { id: string; key: string; amount: number }[];
}

type Answer = [status: number, body: object];

/** Acme's API on a loopback port. */
export class AcmeStandIn {
  readonly options = { url: '', apiKey: randomUUID(), webhookSecret: randomUUID() };
  readonly checkouts: Checkout[] = [];
  down = false;

  private readonly server = createServer(async (request, response) => {
    const [status, body] = this.answer(request, JSON.parse((await text(request)) || '{}') as Request);
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });

  async start(): Promise<void> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.options.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  /** The customer pays on the page at `url`. Gives the webhook call that Acme would make. */
  pay(url: string): WebhookRequest {
    const checkout = this.checkouts.find((one) => one.url === url && one.state === 'waiting');
    if (!checkout) throw new Error(`${url} cannot be paid.`);
    Object.assign(checkout, { state: 'paid', chargeId: randomUUID() });
    const body = Buffer.from(JSON.stringify({ checkout }));
    const signature = createHmac('sha256', this.options.webhookSecret).update(body).digest('hex');
    return { body, headers: { 'acme-signature': signature } };
  }

  private answer({ method, url = '', headers }: IncomingMessage, body: Request): Answer {
    if (this.down) return [500, { error: 'Try again later.' }];
    if (headers.authorization !== `Bearer ${this.options.apiKey}`) return [401, { error: 'Unknown key.' }];
    if (url === '/rates') return [200, ratesFor(body)];
    if (url === '/checkouts') return this.open(body);

    const [, , id, action] = url.split('/');
    const checkout = this.checkouts.find((one) => one.id === id || one.chargeId === id);
    if (!checkout) return [404, { error: 'Not found.' }];
    if (action === 'refunds') return method === 'GET' ? [200, checkout.refunds] : refund(checkout, body);
    if (action === 'close' && checkout.state === 'waiting') checkout.state = 'closed';
    return [200, checkout];
  }

  private open({ key, amount, currency }: Request): Answer {
    if (amount > 1_000_000) return [422, { error: 'Acme Pay takes at most 10,000.00.' }];
    const earlier = this.checkouts.find((one) => one.key === key);
    if (earlier) return [200, earlier];
    const id = randomUUID();
    const url = `${this.options.url}/pay/${id}`;
    const checkout: Checkout = { id, key, amount, currency, url, state: 'waiting', chargeId: null, refunds: [] };
    this.checkouts.push(checkout);
    return [201, checkout];
  }
}

function refund({ refunds, amount: paid }: Checkout, { key, amount }: Request): Answer {
  const earlier = refunds.find((one) => one.key === key);
  if (earlier) return [200, earlier];
  if (refunds.reduce((sum, one) => sum + one.amount, amount) > paid)
    return [422, { error: 'That is more than was paid.' }];
  const made = { id: randomUUID(), key, amount };
  refunds.push(made);
  return [201, made];
}

function ratesFor({ country, units }: Request): object[] {
  if (country !== 'US') return [];
  return [
    { service: 'ground', title: 'Acme Ground', amount: 400 + 50 * units },
    { service: 'express', title: 'Acme Express', amount: 1200 + 100 * units },
  ];
}
