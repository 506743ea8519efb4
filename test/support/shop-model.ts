import { sum } from './factories.js';

// A shop in plain numbers, to hold the store against. It knows the rules of docs/orders.md, and none of the store's code.

export class VariantModel {
  lines = [];

  constructor({ id, stock, backorder }) {
    Object.assign(this, { id, onHand: stock, backorder });
  }

  get inventory() {
    const reserved = sum(this.lines.map(({ open }) => open));
    return { onHand: this.onHand, reserved, stock: Math.max(0, this.onHand - reserved) };
  }

  canSell(quantity) {
    return this.backorder || quantity <= this.inventory.stock;
  }
}

class LineModel {
  shipped = 0;
  /** Shipped, with the customer, and not refunded. */
  kept = 0;
  returning = 0;
  returned = 0;
  /** Returned, and not refunded. */
  back = 0;
  /** Gone from the order, with no refund on its way. */
  owed = 0;
  /** Put back in stock by a refund while the customer had them. */
  restocked = 0;

  constructor(variant, quantity) {
    Object.assign(this, { variant, quantity, open: quantity });
    variant.lines.push(this);
  }

  get refundable() {
    return this.owed + this.open + this.back + this.kept;
  }

  get returnable() {
    return Math.max(0, this.kept - this.returning);
  }

  ship(units) {
    this.open -= units;
    this.shipped += units;
    this.kept += units;
    this.variant.onHand -= units;
  }

  refund(units, { restockOpen, restockShipped }) {
    const take = (count) => {
      const taken = Math.min(units, this[count]);
      this[count] -= taken;
      units -= taken;
      return taken;
    };
    const { onHand, reserved } = this.variant.inventory;
    const [, open, , kept] = ['owed', 'open', 'back', 'kept'].map(take);
    // Units that were never on hand cannot be written off.
    if (!restockOpen) this.variant.onHand -= Math.max(0, open - Math.max(0, reserved - onHand));
    if (!restockShipped) return;
    this.variant.onHand += kept;
    this.restocked += kept;
  }

  /** Gives the units that it leaves to refund. */
  receive(units, { restock, refund }) {
    const unpaid = Math.min(units, this.kept);
    const inStock = Math.min(units - unpaid, this.restocked);
    this.kept -= unpaid;
    this.restocked -= inStock;
    this.returning -= units;
    this.returned += units;
    if (restock) this.variant.onHand += units - inStock;
    if (!refund) this.back += unpaid;
    return unpaid;
  }
}

export class OrderModel {
  paid = false;
  closedAs;
  lines = [];
  /** Each is `{ id, status, amount, units }`, with a count of units for each line. */
  refunds = [];
  returns = [];

  setLines(variants, quantities) {
    for (const line of this.lines) line.open = 0;
    this.lines = variants.map((variant, at) => new LineModel(variant, quantities[at]));
  }

  count(name) {
    return sum(this.lines.map((line) => line[name]));
  }

  get moneyLeft() {
    return this.total - sum(this.refunds.filter(({ status }) => status !== 'failed').map(({ amount }) => amount));
  }

  cancel() {
    this.closedAs = 'cancelled';
    for (const line of this.lines) Object.assign(line, { owed: line.owed + line.open, open: 0 });
  }

  /** `answer` is the store's, for the refund's id and for how the provider took it. */
  addRefund(answer, units, restock = {}) {
    const refund = { ...answer, status: 'pending', units };
    this.lines.forEach((line, at) => line.refund(units[at], restock));
    this.refunds.push(refund);
    this.settle(refund, answer.status);
    return refund;
  }

  settle(refund, status) {
    refund.status = status;
    if (status === 'failed') this.lines.forEach((line, at) => (line.owed += refund.units[at]));
  }

  /** What the store must answer for the order. */
  get expected() {
    const done = this.refunds.filter(({ status }) => status === 'succeeded');
    const refundedTotal = sum(done.map(({ amount }) => amount));
    const items = this.lines.map((line, at) => ({
      quantity: line.quantity,
      openQuantity: line.open,
      shippedQuantity: line.shipped,
      returnedQuantity: line.returned,
      returnableQuantity: line.returnable,
      refundedQuantity: sum(done.map(({ units }) => units[at])),
    }));
    const allRefunded = refundedTotal === this.total && items.every((item) => item.refundedQuantity === item.quantity);
    return { status: this.#status(allRefunded), refundedTotal, items };
  }

  #status(allRefunded) {
    if (this.closedAs === 'cancelled') return 'cancelled';
    if (!this.paid) return 'pending';
    if (this.count('open') > 0) return 'paid';
    if (allRefunded) return 'refunded';
    return this.closedAs ?? (this.count('shipped') > 0 ? 'shipped' : 'paid');
  }
}
