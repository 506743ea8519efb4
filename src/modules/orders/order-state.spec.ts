import fc from 'fast-check';
import { deriveState, keptUnits, openUnits, ORDER_STATUSES, returnableUnits } from './order-state.js';

/** One unit's story. The counts on a line are made by counting these. */
const unit = fc.oneof(
  fc.record({ place: fc.constant('open') }),
  fc.record({ place: fc.constant('removed'), refund: fc.constantFrom('owed', 'paid') }),
  fc.record({ place: fc.constantFrom('kept', 'returned'), refund: fc.constantFrom(undefined, 'owed', 'paid') }),
  fc.record({ place: fc.constant('returning') }),
);
const order = fc.record({
  units: fc.array(fc.array(unit, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 2 }),
  closedAs: fc.constantFrom(null, null, null, 'completed', 'cancelled', 'expired'),
  paidTotal: fc.constantFrom(null, 0, 1000, 1000, 1000),
  share: fc.constantFrom(0, 0.001, 0.999, 1, 1),
});

const count = (units, holds) => units.filter(holds).length;
const isShipped = ({ place }) => !['open', 'removed'].includes(place);

function lineOf(units) {
  return {
    quantity: units.length,
    shippedQuantity: count(units, isShipped),
    removedQuantity: count(units, ({ place }) => place === 'removed'),
    returningQuantity: count(units, ({ place }) => place === 'returning'),
    returnedQuantity: count(units, ({ place }) => place === 'returned'),
    creditedQuantity: count(units, (one) => isShipped(one) && one.refund),
    creditedReturnedQuantity: count(units, ({ place, refund }) => place === 'returned' && refund),
    restockedQuantity: 0,
    refundedQuantity: count(units, ({ refund }) => refund === 'paid'),
  };
}

it('counts each unit once', () => {
  const counted = fc.property(fc.array(unit, { minLength: 1, maxLength: 12 }), (units) => {
    const line = lineOf(units);
    const unrefunded = (...places) => count(units, ({ place, refund }) => places.includes(place) && !refund);

    expect([openUnits(line), keptUnits(line), returnableUnits(line)]).toEqual([
      unrefunded('open'),
      unrefunded('kept', 'returning'),
      unrefunded('kept'),
    ]);
  });
  fc.assert(counted, { seed: 13, numRuns: 500 });
});

it('derives the three statuses from the units and the money', () => {
  const seen = new Set();
  const derived = fc.property(order, ({ units: byLine, closedAs, paidTotal, share }) => {
    const refundedTotal = (paidTotal ?? 0) * share;
    const facts = { lines: byLine.map(lineOf), closedAs, paidTotal, refundedTotal };
    const units = byLine.flat();
    const shipped = units.filter(isShipped);
    const open = units.some(({ place }) => place === 'open');
    const back = count(shipped, ({ place }) => place === 'returned');
    const allUnits = units.every(({ refund }) => refund === 'paid');
    const allMoney = refundedTotal === paidTotal;

    const state = deriveState(facts);

    const firstThatHolds = (rules) => rules.find(([, holds]) => holds)[0];
    expect(state).toEqual({
      status: firstThatHolds([
        [closedAs, ['cancelled', 'expired'].includes(closedAs)],
        ['pending', paidTotal === null],
        ['paid', open],
        ['refunded', allUnits && allMoney],
        ['completed', closedAs === 'completed'],
        ['shipped', shipped.length > 0],
        ['paid', true],
      ]),
      paymentStatus: firstThatHolds([
        ['unpaid', paidTotal === null],
        ['refunded', allMoney && (paidTotal > 0 || allUnits)],
        ['partially_refunded', refundedTotal > 0],
        ['paid', true],
      ]),
      shippingStatus: firstThatHolds([
        ['unshipped', open && shipped.length === 0],
        ['partially_shipped', open],
        ['nothing_to_ship', shipped.length === 0],
        ['returned', back === shipped.length],
        ['partially_returned', back > 0],
        ['shipped', true],
      ]),
    });
    // How the units fall into lines makes no difference.
    expect(deriveState({ ...facts, lines: [lineOf(units)] })).toEqual(state);
    seen.add(state.status);
  });
  fc.assert(derived, { seed: 13, numRuns: 3000 });

  expect(seen).toEqual(new Set(ORDER_STATUSES));
});
