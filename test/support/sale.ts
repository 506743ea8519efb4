import { randomUUID } from 'node:crypto';
import { examine } from '#operations/doctor.js';
import { Settings } from '#core/config/settings.js';
import { brief, ok } from './client.js';
import { cart, createProduct } from './factories.js';

/** An order of new products, and the calls that an admin makes on it. Lines are named by their position. */
export class Sale {
  /** Each line is `{ quantity, name, taxClass }` and the fields of its variant. By default 2 of 10, at 10.00. */
  static async place(store, lines = [{}], { buyer = store.guest, ...fields } = {}) {
    const ordered = [];
    for (const [index, { quantity = 2, name = `Item ${'ABCDEF'[index]}`, taxClass, ...variant }] of lines.entries()) {
      const product = await createProduct(store, {
        name,
        taxClass,
        variants: [{ price: 1000, stock: 10, ...variant }],
      });
      ordered.push([product.variants[0], quantity]);
    }
    const body = { ...cart(...ordered), email: `${randomUUID()}@example.com`, ...fields };
    return new Sale(store, await ok(buyer.post('/orders', body)));
  }

  constructor(store, order) {
    this.store = store;
    this.order = order;
    this.path = `/orders/${order.id}`;
    this.variants = order.items.map(({ variantId }) => ({ id: variantId }));
    this.token = { 'order-token': order.token };
  }

  /** By transfer, or at Stripe if its stand-in is given. */
  async pay(stripe = undefined) {
    if (!stripe) return this.do('pay').then(() => this);
    await this.openPaymentPage(stripe);
    await ok(stripe.deliver(this.store.guest, stripe.pay(this.session)));
    return this;
  }

  async openPaymentPage(stripe) {
    await this.do('payments', { provider: 'stripe' });
    this.session = stripe.sessions.findLast(({ metadata }) => metadata.tillhouse_order === this.order.id);
    return this;
  }

  /** `units(1, 0, 2)` names one unit of the first line and two of the third. */
  units(...quantities) {
    return quantities.flatMap((quantity, at) => (quantity ? { lineId: this.order.items[at].id, quantity } : []));
  }

  post(action, body = undefined, headers = undefined) {
    return this.store.admin.post(`${this.path}/${action}`, body, headers);
  }

  /** The body of an action that must succeed. */
  do(action, body = undefined) {
    return ok(this.post(action, body));
  }

  /** The brief answer to an action. */
  async try(action, body = undefined) {
    return brief(await this.post(action, body));
  }

  read() {
    return ok(this.store.admin.get(this.path));
  }

  /** "paid, partially_refunded, unshipped". */
  async state() {
    const { status, paymentStatus, shippingStatus } = await this.read();
    return [status, paymentStatus, shippingStatus].join(', ');
  }

  inventory(line = 0) {
    return ok(this.store.admin.get(`/variants/${this.variants[line].id}/inventory`));
  }

  refunds(filter = '') {
    return this.store.admin.all(`/refunds?orderId=${this.order.id}&sort=createdAt&${filter}`);
  }

  async owed() {
    return (await this.refunds('unresolved=true')).map(({ owedAmount }) => owedAmount);
  }

  /** A return that staff have approved. */
  async approvedReturn(...quantities) {
    const { id } = await this.do('returns', { items: this.units(...quantities), reason: 'Too small.' });
    return ok(this.store.admin.post(`/returns/${id}/approve`));
  }
}

/** What `tillhouse doctor` finds wrong with the store's stock and orders. */
export async function faultsInBooks(store) {
  const findings = await examine(new Settings(store.environment));
  const books = findings.filter(({ subject }) => ['stock', 'orders'].includes(subject));
  if (books.length < 2) throw new Error(`The books were not checked: ${JSON.stringify(findings)}`);
  return books.filter(({ level }) => level !== 'ok').map(({ text }) => text);
}

/** The actions that the audit log has for a record, oldest first. */
export async function auditOf(store, { id }) {
  await store.settled();
  return (await store.admin.all(`/audit-log?targetId=${id}&sort=createdAt`)).map(({ action }) => action);
}
