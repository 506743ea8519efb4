import { createHmac, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as readText } from 'node:stream/consumers';

const SECRETS = { STRIPE_SECRET_KEY: 'sk_test_fake', STRIPE_WEBHOOK_SECRET: 'whsec_fake' };
const ROUTES = {
  create: /^POST \/v1\/checkout\/sessions$/,
  retrieve: /^GET \/v1\/checkout\/sessions\/([^/]+)$/,
  expire: /^POST \/v1\/checkout\/sessions\/([^/]+)\/expire$/,
  refund: /^POST \/v1\/refunds$/,
  refunds: /^GET \/v1\/refunds$/,
};
// From docs.stripe.com/currencies, in minor units. The real minimum depends on the account's settlement currency, so
// 50 stands in for the rest. The maximums are those that hold for payment methods other than cards.
const MINIMUM = { aed: 200, czk: 1500, dkk: 250, gbp: 30, hkd: 400, huf: 17500, mxn: 1000, myr: 200, nok: 300 };
Object.assign(MINIMUM, { pln: 200, ron: 200, sek: 300, thb: 1000 });
const MAXIMUM = { idr: 999_999_999_999, cop: 9_999_999_999, inr: 999_999_999 };
const STEP = { bhd: 10, jod: 10, kwd: 10, omr: 10, tnd: 10, isk: 100, ugx: 100 };

const now = () => Math.floor(Date.now() / 1000);
const newId = (prefix) => `${prefix}_${randomBytes(12).toString('hex')}`;
const make = (prefix, object, fields) => ({ id: newId(prefix), object, created: now(), ...fields });
const copy = (value) => JSON.parse(JSON.stringify(value));
const event = (type, object) => make('evt', 'event', { type, livemode: false, data: { object: copy(object) } });
const failure = (status, message, more = {}) => ({
  status,
  body: { error: { type: status >= 500 ? 'api_error' : 'invalid_request_error', message, ...more } },
});

function refuse(message, param, code, status = 400) {
  throw Object.assign(new Error(message), { answer: failure(status, message, { param, code }) });
}
const find = (list, id, param, status) =>
  list.find((one) => one.id === id) ?? refuse(`No such object: '${id}'`, param, 'resource_missing', status);
function checkStep(amount, currency, param) {
  if (amount % (STEP[currency] ?? 1)) refuse(`Amounts in ${currency} must be divisible by ${STEP[currency]}.`, param);
}

/** Turns `a[b][0]=c` into nested objects. A list stays an object with numbers as keys until `list` reads it. */
function nest(form) {
  const root = Object.create(null);
  for (const [name, value] of form) {
    const path = name.replaceAll(']', '').split('[');
    const last = path.pop();
    const parent = path.reduce((at, key) => (typeof at[key] === 'object' ? at[key] : (at[key] = nest([]))), root);
    parent[last || Object.keys(parent).length] = value;
  }
  return root;
}

// Each reader takes a parameter's value and name, and returns the value with its type or refuses it.
const scalar = (accepts, convert, code) => (value, param) => {
  if (value === '') refuse(`${param} cannot be empty.`, param, 'parameter_invalid_empty');
  if (typeof value !== 'string' || !accepts(value)) refuse(`Invalid ${param}: ${JSON.stringify(value)}`, param, code);
  return convert ? convert(value) : value;
};
const string = (max) => scalar((value) => [...value].length <= max);
const integer = (min, max = Number.MAX_SAFE_INTEGER) =>
  scalar((value) => /^\d+$/.test(value) && +value >= min && +value <= max, Number, 'parameter_invalid_integer');
const oneOf = (...values) => scalar((value) => values.includes(value));
const boolean = scalar((value) => value === 'true' || value === 'false', JSON.parse);
const url = scalar((value) => URL.canParse(value) && !/\s/.test(value), String, 'url_invalid');
const email = scalar((value) => /^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(value), String, 'email_invalid');
const lower = (value) => value.toLowerCase();
const currency = scalar((value) => Intl.supportedValuesOf('currency').includes(value.toUpperCase()), lower);
const entries = (value, param) =>
  typeof value === 'object' ? Object.entries(value) : refuse(`Invalid object or array: ${param}`, param);
const list = (read, max) => (value, param) => {
  const items = entries(value, param);
  if (items.some(([key]) => !/^\d+$/.test(key))) refuse(`Invalid array: ${param}`, param);
  if (items.length > max) refuse(`${param} can have at most ${max} elements.`, param);
  return items.map(([key, item]) => read(item, `${param}[${key}]`));
};
const metadata = (value, param) => {
  const pairs = entries(value || {}, param).filter(([, item]) => item !== '');
  if (pairs.length > 50 || pairs.some(([key]) => key.length > 40)) refuse('At most 50 keys of 40 characters.', param);
  return Object.fromEntries(pairs.map(([key, item]) => [key, string(500)(item, `${param}[${key}]`)]));
};
const hash = (required, optional) => (value, param) => {
  const readers = new Map(Object.entries({ ...required, ...optional }));
  const name = (key) => (param ? `${param}[${key}]` : key);
  const read = entries(value, param).map(([key, item]) => {
    if (!readers.has(key)) refuse(`Received unknown parameter: ${name(key)}`, name(key), 'parameter_unknown');
    return [key, readers.get(key)(item, name(key))];
  });
  const missing = Object.keys(required).find((key) => !(key in value));
  if (missing) refuse(`Missing required param: ${name(missing)}.`, name(missing), 'parameter_missing');
  return Object.fromEntries(read);
};

const product = hash({ name: string(5000) }, { description: string(40_000), images: list(url, 8), metadata });
const price = hash({ currency, unit_amount: integer(0), product_data: product });
const lines = list(hash({ price_data: price, quantity: integer(1, 999_999) }), 100);
const expand = list(oneOf('payment_intent'), 20);
const PARAMS = {
  create: hash(
    { mode: oneOf('payment'), line_items: lines, success_url: url },
    {
      cancel_url: url,
      customer_email: email,
      client_reference_id: string(200),
      payment_intent_data: hash({}, { description: string(1000), receipt_email: email, metadata }),
      adaptive_pricing: hash({}, { enabled: boolean }),
      managed_payments: hash({}, { enabled: boolean }),
      expires_at: integer(0),
      metadata,
      expand,
    },
  ),
  retrieve: hash({}, { expand }),
  expire: hash({}, { expand }),
  refund: hash({ payment_intent: string(255) }, { amount: integer(1), metadata }),
  refunds: hash({}, { payment_intent: string(255), limit: integer(1, 100), starting_after: string(255) }),
};

function priceSession({ line_items, expires_at }) {
  const { currency } = line_items[0].price_data;
  let total = 0;
  for (const [index, { price_data, quantity }] of line_items.entries()) {
    if (price_data.currency !== currency) refuse('All line items must have the same currency.', 'line_items');
    checkStep(price_data.unit_amount, currency, `line_items[${index}][price_data][unit_amount]`);
    total += price_data.unit_amount * quantity;
  }
  const [min, max] = [MINIMUM[currency] ?? 50, MAXIMUM[currency] ?? 99_999_999];
  if (total < min) refuse(`The total must be at least ${min} minor units.`, undefined, 'amount_too_small');
  if (total > max) refuse(`The total must be at most ${max} minor units.`, undefined, 'amount_too_large');
  const life = expires_at === undefined ? 86_400 : expires_at - now();
  if (life < 1800 || life > 86_400) refuse('expires_at must be 30 minutes to 24 hours from now.', 'expires_at');
  return { currency, amount_subtotal: total, amount_total: total, expires_at: expires_at ?? now() + life };
}

/** The part of Stripe's API that Checkout, refunds and disputes need, on loopback. It sends no event by itself. */
export class StripeStandIn {
  /** Where its sessions send a browser. */
  pagesUrl = 'https://checkout.stripe.test';
  settings = {};
  sessions = [];
  refunds = [];
  disputes = [];
  requests = [];
  /** While set, every call gets a 401, as after the key was rolled. */
  refusesKey = false;
  /** By route: 'error', 'refuse', 'busy', 'busy-400', 'drop', 'hang-before' or 'hang-after'. Read when a request arrives. */
  faults = {};
  refundStatus = 'succeeded';
  /** Awaited before the work, while the request holds its idempotency key. A replay does not call it. */
  onRequest;
  #intents = [];
  #keys = new Map();
  #hung = [];
  #server = createServer(async (request, response) => {
    const answer = await this.#answer(request, response).catch((error) => error.answer ?? failure(500, error.stack));
    if (answer) this.#send(response, answer);
  });

  async start() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    Object.assign(this.settings, SECRETS, { STRIPE_API_URL: `http://127.0.0.1:${this.#server.address().port}` });
    return this;
  }

  stop() {
    return new Promise((resolve) => this.#server.close(resolve).closeAllConnections());
  }

  reset() {
    this.faults = {};
    this.refusesKey = false;
    this.refundStatus = 'succeeded';
    // A closed socket would make the SDK send the request again, into the next test.
    for (const response of this.#hung.splice(0)) this.#send(response, failure(503, 'The request timed out.'));
  }

  forgetKeys() {
    for (const [key, { answer }] of this.#keys) if (answer) this.#keys.delete(key);
  }

  pay = (session) => event('checkout.session.completed', this.#settle(this.#complete(session), true));
  payLater = (session) => event('checkout.session.completed', this.#complete(session));
  clear = (session) => event('checkout.session.async_payment_succeeded', this.#settle(session, true));
  bounce = (session) => event('checkout.session.async_payment_failed', this.#settle(session, false));

  /** Also gives the event for a session that was expired through the API. */
  lapse({ id }) {
    const session = find(this.sessions, id);
    return event('checkout.session.expired', session.status === 'expired' ? session : this.#close(id, 'expired'));
  }

  settleRefund({ id }, status) {
    const refund = Object.assign(find(this.refunds, id), this.#refundState(status));
    return event(status === 'failed' ? 'refund.failed' : 'refund.updated', refund);
  }

  /** A payment that was made before this stand-in started. */
  addPayment(id, amount) {
    this.#intents.push({ id, status: 'succeeded', currency: 'usd', amount, amount_received: amount });
  }

  /** A refund that someone makes in Stripe's dashboard. Without an amount, all that is left. */
  refundInDashboard({ payment_intent }, amount = undefined) {
    return event('refund.created', this.#work.refund({ payment_intent, amount }));
  }

  /** The customer asks their bank for the money back. `warning_needs_response` makes it an inquiry. */
  dispute({ payment_intent, amount_total: amount, currency }, status = 'needs_response') {
    const facts = { reason: 'product_not_received', evidence_details: { due_by: now() + 7 * 86_400 } };
    this.disputes.push(make('du', 'dispute', { payment_intent, amount, currency, status, ...facts }));
    return event('charge.dispute.created', this.disputes.at(-1));
  }

  settleDispute({ id }, status) {
    const closed = ['won', 'lost', 'warning_closed'].includes(status);
    return event(`charge.dispute.${closed ? 'closed' : 'updated'}`, Object.assign(find(this.disputes, id), { status }));
  }

  sign(body, { secret = SECRETS.STRIPE_WEBHOOK_SECRET, timestamp = now() } = {}) {
    return `t=${timestamp},v1=${createHmac('sha256', secret).update(`${timestamp}.${body}`).digest('hex')}`;
  }

  deliver(client, event) {
    const body = JSON.stringify(event, null, 2);
    return client.post('/payments/stripe/webhook', Buffer.from(body), { 'stripe-signature': this.sign(body) });
  }

  #close(id, status) {
    const session = find(this.sessions, id, 'session', 404);
    if (session.status !== 'open') refuse(`This Checkout Session is ${session.status}, not open.`);
    return Object.assign(session, { status, url: null });
  }

  #complete({ id }) {
    const session = this.#close(id, 'complete');
    const { amount_total: amount, currency, params } = session;
    const intent = make('pi', 'payment_intent', { amount, currency, metadata: {}, ...params.payment_intent_data });
    this.#intents.push(Object.assign(intent, { status: 'processing', amount_received: 0, last_payment_error: null }));
    return Object.assign(session, { payment_intent: intent.id });
  }

  #settle({ id }, paid) {
    const session = find(this.sessions, id);
    const intent = this.#intents.find((one) => one.id === session.payment_intent);
    if (intent?.status !== 'processing') throw new Error(`${id} has no payment under way`);
    if (paid) Object.assign(intent, { status: 'succeeded', amount_received: intent.amount });
    else Object.assign(intent, { status: 'requires_payment_method', last_payment_error: { message: 'Declined.' } });
    return Object.assign(session, { payment_status: paid ? 'paid' : 'unpaid' });
  }

  #refundState(status) {
    return { status, failure_reason: status === 'failed' ? 'expired_or_canceled_card' : undefined };
  }

  #send(response, { status, body, replayed }) {
    if (status >= 500) response.setHeader('stripe-should-retry', 'false');
    if (replayed) response.setHeader('idempotent-replayed', 'true');
    response.writeHead(status, { 'content-type': 'application/json', 'request-id': newId('req') });
    response.end(JSON.stringify(body));
  }

  async #answer(request, response) {
    const { method, headers } = request;
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const body = await readText(request);
    const call = `${method} ${pathname}`;
    const route = Object.keys(ROUTES).find((name) => ROUTES[name].test(call));
    const [key, fault] = [headers['idempotency-key'], this.faults[route]];
    if (route) this.requests.push({ route, key });
    if (this.refusesKey || headers.authorization !== `Bearer ${SECRETS.STRIPE_SECRET_KEY}`)
      return failure(401, 'Invalid API Key.');
    if (!route) return failure(404, `Unrecognized request URL (${call}).`);
    if (body && !headers['content-type']?.startsWith('application/x-www-form-urlencoded')) refuse('Send a form.');
    if (key?.length > 255) refuse('An idempotency key can have at most 255 characters.');
    if (fault === 'busy-400') return failure(400, 'Too many requests.', { code: 'rate_limit' });
    if (fault === 'busy') return failure(429, 'Too many requests.', { code: 'rate_limit' });
    if (fault === 'hang-before') return void this.#hung.push(response);

    const form = [...searchParams, ...new URLSearchParams(body)];
    const answer = await this.#once(method === 'POST' && key, JSON.stringify([call, form.toSorted()]), async (keep) => {
      if (fault === 'refuse') refuse('The request was refused.');
      const params = PARAMS[route](nest(form));
      const priced = route === 'create' && priceSession(params);
      // The endpoint starts here: whatever it answers is stored, a refusal too.
      keep();
      await this.onRequest?.(route);
      if (fault === 'error') return failure(500, 'An unknown error occurred.');
      const result = copy(this.#work[route](params, priced || ROUTES[route].exec(call)[1]));
      if (params.expand && result.payment_intent) result.payment_intent = find(this.#intents, result.payment_intent);
      return { status: 200, body: copy(result) };
    });
    if (fault === 'drop') return void response.destroy();
    return fault === 'hang-after' ? void this.#hung.push(response) : answer;
  }

  /** Runs `work` unless the key is known. The key is taken only when `work` calls `keep`. */
  async #once(key, fingerprint, work) {
    const known = this.#keys.get(key);
    if (known && !known.answer) return failure(409, 'This key is in use.', { code: 'idempotency_key_in_use' });
    if (known?.fingerprint === fingerprint) return { ...known.answer, replayed: true };
    if (known) return failure(400, 'This key was first used with other parameters.', { type: 'idempotency_error' });
    const entry = { fingerprint };
    const keep = () => key && this.#keys.set(key, entry);
    return (entry.answer = await work(keep).catch((error) => error.answer ?? failure(500, error.stack)));
  }

  #work = {
    create: (params, priced) => {
      const session = make('cs_test', 'checkout.session', { ...priced, livemode: false, payment_intent: null });
      const echoed = ['mode', 'success_url', 'cancel_url', 'customer_email', 'client_reference_id', 'adaptive_pricing'];
      for (const name of echoed) session[name] = params[name] ?? null;
      Object.assign(session, { status: 'open', payment_status: 'unpaid', metadata: { ...params.metadata } });
      session.url = `${this.pagesUrl}/c/pay/${session.id}`;
      this.sessions.push(Object.defineProperty(session, 'params', { value: params }));
      return session;
    },
    retrieve: (_, id) => find(this.sessions, id, 'session', 404),
    expire: (_, id) => this.#close(id, 'expired'),
    refund: ({ payment_intent, amount, metadata = {} }) => {
      const { status, currency, amount_received } = find(this.#intents, payment_intent, 'payment_intent');
      if (status !== 'succeeded') refuse('This PaymentIntent has no successful charge to refund.', 'payment_intent');
      const blocks = (one) => ['needs_response', 'under_review', 'lost'].includes(one.status);
      if (this.disputes.some((one) => one.payment_intent === payment_intent && blocks(one)))
        refuse('The charge has been charged back.', undefined, 'charge_disputed');
      const left = this.refunds
        .filter((one) => one.payment_intent === payment_intent && !['failed', 'canceled'].includes(one.status))
        .reduce((rest, one) => rest - one.amount, amount_received);
      if (!left) refuse('The charge has already been refunded.', undefined, 'charge_already_refunded');
      if ((amount ??= left) > left) refuse(`The amount is greater than the unrefunded ${left}.`, 'amount');
      checkStep(amount, currency, 'amount');
      const state = this.#refundState(this.refundStatus);
      this.refunds.push(make('re', 'refund', { amount, currency, payment_intent, metadata, reason: null, ...state }));
      return this.refunds.at(-1);
    },
    refunds: ({ payment_intent, limit = 10, starting_after }) => {
      if (payment_intent) find(this.#intents, payment_intent, 'payment_intent');
      const all = this.refunds.filter((one) => !payment_intent || one.payment_intent === payment_intent).reverse();
      const rest = starting_after ? all.slice(all.indexOf(find(all, starting_after, 'starting_after')) + 1) : all;
      return { object: 'list', url: '/v1/refunds', has_more: rest.length > limit, data: rest.slice(0, limit) };
    },
  };
}

/** Call it before `useStore`, and give the store its `settings`. */
export function useStripe() {
  const stripe = new StripeStandIn();
  beforeAll(() => stripe.start());
  afterAll(() => stripe.stop());
  return stripe;
}
