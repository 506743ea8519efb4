import type { MigrationInterface, QueryRunner } from 'typeorm';

// Adds reserved stock, shipments, returns and disputes, and works out all of them for the orders that exist.
// Those orders keep their `status`, and variants keep their `stock`.

const ID = 'id uuid PRIMARY KEY DEFAULT gen_random_uuid()';
const ORDER_ID = 'order_id uuid NOT NULL REFERENCES orders ON DELETE RESTRICT';
const CREATED_AT = 'created_at timestamptz NOT NULL DEFAULT clock_timestamp()';
const COUNTS = [
  'shipped',
  'removed',
  'returning',
  'returned',
  'credited',
  'credited_returned',
  'restocked',
  'backordered',
];
const REFUND_FLAGS = ['by_amount', 'provisional', 'undone', 'sent', 'requires_action', 'began_at_provider'];

const NEW_TABLES = `
  CREATE TABLE shipments (${ID}, ${ORDER_ID},
    items json NOT NULL, carrier text, tracking_number text, tracking_url text, note text, ${CREATED_AT});
  CREATE TABLE returns (${ID}, ${ORDER_ID},
    status text NOT NULL, items json NOT NULL, reason text NOT NULL, note text, restocked boolean NOT NULL DEFAULT false,
    refund_id uuid REFERENCES refunds ON DELETE RESTRICT, ${CREATED_AT},
    updated_at timestamptz NOT NULL DEFAULT clock_timestamp());
  CREATE INDEX ON returns (order_id);
  CREATE INDEX ON returns (created_at, id);
  CREATE TABLE disputes (${ID}, ${ORDER_ID},
    payment_id uuid NOT NULL REFERENCES payments ON DELETE RESTRICT,
    provider text NOT NULL, reference text NOT NULL, status text NOT NULL, amount bigint NOT NULL, currency text NOT NULL,
    reason text NOT NULL, due_by timestamptz, updated_at timestamptz NOT NULL, ${CREATED_AT});
  CREATE INDEX ON disputes (order_id);
  CREATE UNIQUE INDEX disputes_reference_key ON disputes (payment_id, reference);
  CREATE TABLE early_notices (${ID}, provider text NOT NULL, charge_reference text NOT NULL, notice json NOT NULL, ${CREATED_AT});
  CREATE TABLE order_timeline_entries (${ID},
    order_id uuid NOT NULL REFERENCES orders ON DELETE CASCADE,
    steps_before integer NOT NULL, number integer NOT NULL, at timestamptz NOT NULL DEFAULT clock_timestamp(),
    type text NOT NULL, subject_id uuid NOT NULL, text text NOT NULL, note text, user_id uuid);
  CREATE INDEX ON order_timeline_entries (order_id)`;

const NEW_COLUMNS = `
  ALTER TABLE variants ADD on_hand bigint, ADD reserved bigint NOT NULL DEFAULT 0, ADD backorder boolean NOT NULL DEFAULT false,
    ADD uncounted_since timestamptz;
  ALTER TABLE order_lines ADD id uuid, ADD adjustments json NOT NULL DEFAULT '[]',
    ${COUNTS.map((count) => `ADD ${count}_quantity integer NOT NULL DEFAULT 0`).join()};
  ALTER TABLE orders ADD payment_status text, ADD shipping_status text, ADD closed_as text, ADD paid_total bigint,
    ADD dispute_status text, ADD email_corrected boolean NOT NULL DEFAULT false, ADD billing_address json, ADD note text,
    ADD metadata json NOT NULL DEFAULT '{}', ADD tracking_numbers text[] NOT NULL DEFAULT '{}', ADD search_text text;
  ALTER TABLE refunds ADD shipping_tax bigint NOT NULL DEFAULT 0, ADD taxes json NOT NULL DEFAULT '[]',
    ADD owed_amount bigint NOT NULL DEFAULT 0, ADD sending_until timestamptz, ADD return_id uuid,
    ${REFUND_FLAGS.map((flag) => `ADD ${flag} boolean NOT NULL DEFAULT false`).join()};
  CREATE UNIQUE INDEX refunds_reference_key ON refunds (payment_id, reference) WHERE reference IS NOT NULL;
  CREATE INDEX ON payments (charge_reference) WHERE charge_reference IS NOT NULL;
  ALTER TABLE idempotency_records ADD subject_id uuid;
  CREATE INDEX ON idempotency_records (subject_id) WHERE subject_id IS NOT NULL`;

const shippedStep = (order: string): string =>
  `(SELECT step FROM json_array_elements(${order}.history) step WHERE step ->> 'status' = 'shipped' LIMIT 1)`;
const hasShipped = (order: string): string =>
  `(${order}.status IN ('shipped', 'completed') OR ${order}.status = 'refunded' AND ${shippedStep(order)} IS NOT NULL)`;

/** At first as if there had been no refunds. `bookRefunds` corrects the orders that had some. */
const FILL_LINES = `
  UPDATE order_lines l SET id = gen_random_uuid(),
    shipped_quantity = CASE WHEN ${hasShipped('o')} THEN quantity ELSE 0 END,
    removed_quantity = CASE WHEN o.status IN ('pending', 'paid') OR ${hasShipped('o')} THEN 0 ELSE quantity END,
    adjustments = CASE WHEN l.discount_total = 0 THEN '[]' ELSE
      json_build_array(json_build_object('source', 'code', 'name', o.discount_code, 'amount', l.discount_total)) END
  FROM orders o WHERE o.id = l.order_id`;

/**
 * A refund that Stripe refused outright took no units, nor did one that failed before it could restock them. A pending
 * one is provisional: it moves its stock when it is next sent, and may already have reached Stripe. Manual refunds count
 * as sent. What was unresolved is owed.
 */
const FILL_REFUNDS = `
  UPDATE refunds r SET
    by_amount = r.reason = 'payment_not_accepted',
    provisional = r.status = 'pending' AND r.reason = 'requested',
    undone = r.status = 'failed' AND r.reason = 'requested' AND (r.reference IS NULL OR r.restock
      AND NOT EXISTS (SELECT FROM audit_entries WHERE target_id = r.id AND action = 'refund.succeeded')),
    sent = r.status = 'succeeded' OR (r.status = 'pending' AND r.reference IS NOT NULL),
    sending_until = CASE WHEN r.provider <> 'manual' THEN r.created_at END,
    shipping_tax = CASE WHEN r.shipping_total > 0 THEN o.shipping_tax ELSE 0 END,
    owed_amount = CASE WHEN r.status = 'failed' THEN greatest(0, r.amount - (
      SELECT coalesce(sum(later.amount), 0) FROM refunds later
      WHERE later.order_id = r.order_id AND later.payment_id = r.payment_id AND later.created_at > r.failed_at)) ELSE 0 END
  FROM orders o WHERE o.id = r.order_id;

  INSERT INTO order_timeline_entries (order_id, steps_before, number, at, type, subject_id, text, note, user_id)
  SELECT o.id, (SELECT count(*) FROM json_array_elements(o.history) step WHERE (step ->> 'at')::timestamptz <= entry.at),
    row_number() OVER (PARTITION BY o.id ORDER BY entry.at), entry.at, type, r.id, text, entry.note, entry.user_id
  FROM refunds r JOIN orders o ON o.id = r.order_id, LATERAL (VALUES
    (r.created_at, 'refund.created', 'A refund was made.', r.note, r.user_id),
    (r.failed_at, 'refund.failed', 'A refund failed.', r.failure, NULL)
  ) AS entry(at, type, text, note, user_id)
  WHERE entry.at IS NOT NULL`;

const FILL_ORDERS = `
  UPDATE orders o SET
    paid_total = paid.amount,
    closed_as = CASE WHEN o.status IN ('completed', 'cancelled', 'expired') THEN o.status
      WHEN o.status = 'refunded' AND o.history::jsonb @> '[{"status": "completed"}]' THEN 'completed' END,
    payment_status = CASE WHEN paid.amount IS NULL THEN 'unpaid'
      WHEN (paid.amount = 0 AND all_refunded) OR (paid.amount > 0 AND o.refunded_total >= paid.amount) THEN 'refunded'
      WHEN o.refunded_total > 0 THEN 'partially_refunded' ELSE 'paid' END,
    shipping_status = CASE WHEN open > 0 THEN 'unshipped' WHEN shipped > 0 THEN 'shipped' ELSE 'nothing_to_ship' END,
    tracking_numbers = array_remove(ARRAY[o.tracking_number], NULL),
    search_text = translate(concat_ws(E'\\n', o.email, o.shipping_address ->> 'name', skus, o.tracking_number),
      'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz')
  FROM (
    SELECT order_id, sum(quantity - shipped_quantity - removed_quantity) AS open, sum(shipped_quantity) AS shipped,
      bool_and(refunded_quantity = quantity) AS all_refunded, string_agg(sku, E'\\n' ORDER BY position) AS skus
    FROM order_lines GROUP BY 1
  ) lines LEFT JOIN payments paid ON paid.order_id = lines.order_id AND paid.accepted
  WHERE lines.order_id = o.id;

  INSERT INTO shipments (order_id, items, carrier, tracking_number, note, created_at)
  SELECT o.id, items, o.carrier, o.tracking_number, step ->> 'note', coalesce((step ->> 'at')::timestamptz, o.placed_at)
  FROM (
    SELECT order_id, json_agg(json_build_object('lineId', id, 'quantity', shipped_quantity) ORDER BY position) AS items
    FROM order_lines WHERE shipped_quantity > 0 GROUP BY 1
  ) parcels JOIN orders o ON o.id = parcels.order_id, LATERAL (SELECT ${shippedStep('o')} AS step) shipped;
  CREATE INDEX ON shipments (order_id)`;

const FILL_VARIANTS = `
  UPDATE variants v SET reserved = held.units FROM (
    SELECT variant_id, sum(units) AS units FROM (
      SELECT variant_id, quantity - shipped_quantity - removed_quantity AS units FROM order_lines
      UNION ALL
      SELECT (item ->> 'variantId')::uuid, (item ->> 'fromOpen')::int FROM refunds, json_array_elements(items) item WHERE provisional
    ) open WHERE units > 0 GROUP BY 1
  ) held WHERE held.variant_id = v.id;
  UPDATE variants SET on_hand = stock + reserved WHERE stock IS NOT NULL`;

/** A repeated Idempotency-Key gives the stored answer, which must have every field that an order has now. */
const FILL_STORED_ANSWERS = `
  UPDATE idempotency_records r SET answer = answer::jsonb || jsonb_build_object(
    'paymentStatus', 'unpaid', 'shippingStatus', 'unshipped', 'disputeStatus', NULL, 'billingAddress', NULL, 'note', NULL,
    'metadata', '{}'::jsonb, 'customFields', '{}'::jsonb,
    'items', (
      SELECT jsonb_agg(item || jsonb_build_object('id', l.id, 'adjustments', l.adjustments, 'openQuantity', l.quantity,
        'shippedQuantity', 0, 'returnedQuantity', 0, 'returnableQuantity', 0, 'backorderedQuantity', 0) ORDER BY l.position)
      FROM jsonb_array_elements(answer::jsonb -> 'items') item
        JOIN order_lines l ON l.order_id = (answer ->> 'id')::uuid AND l.variant_id = (item ->> 'variantId')::uuid
    ))
  WHERE scope LIKE 'orders %' AND answer IS NOT NULL`;

const CONSTRAINTS = `
  ALTER TABLE variants ADD CONSTRAINT variants_inventory_check CHECK (reserved >= 0 AND on_hand >= 0
    AND (stock IS NULL) = (on_hand IS NULL) AND (stock IS NULL OR stock = greatest(0, on_hand - reserved)));
  ALTER TABLE order_lines ALTER id SET DEFAULT gen_random_uuid(), ALTER id SET NOT NULL,
    ADD CONSTRAINT order_lines_units_check CHECK (
      least(shipped_quantity, removed_quantity, returning_quantity, returned_quantity, credited_quantity) >= 0
      AND shipped_quantity + removed_quantity <= quantity AND returning_quantity + returned_quantity <= shipped_quantity
      AND credited_quantity <= shipped_quantity);
  ALTER TABLE orders ALTER payment_status SET NOT NULL, ALTER shipping_status SET NOT NULL, ALTER search_text SET NOT NULL`;

interface Rate {
  name: string;
  percent: number;
}

interface OldRefund {
  id: string;
  items: { variantId: string; quantity: number; total: number; taxTotal: number }[];
  shippingTotal: number;
  shippingTax: number;
  restock: boolean;
  undone: boolean;
  pending: boolean;
  createdAt: number;
  failedAt: number | null;
}

interface OldOrder {
  id: string;
  status: string;
  shipped: boolean;
  shippedAt: number | null;
  shippingTaxRate: Rate | null;
  lines: { id: string; variantId: string; quantity: number; taxRate: Rate | null }[];
  refunds: OldRefund[];
}

const REFUNDED_ORDERS = `
  SELECT o.id, o.status, ${hasShipped('o')} AS shipped, o.shipping_tax_rate AS "shippingTaxRate",
    extract(epoch FROM (${shippedStep('o')} ->> 'at')::timestamptz)::float8 AS "shippedAt",
    (SELECT json_agg(json_build_object('id', id, 'variantId', variant_id, 'quantity', quantity, 'taxRate', tax_rate))
      FROM order_lines WHERE order_id = o.id) AS lines,
    (SELECT json_agg(json_build_object('id', id, 'items', items, 'shippingTotal', shipping_total, 'shippingTax', shipping_tax,
        'restock', restock, 'undone', undone, 'pending', status = 'pending',
        'createdAt', extract(epoch FROM created_at), 'failedAt', extract(epoch FROM failed_at)
      ) ORDER BY created_at) FROM refunds WHERE order_id = o.id) AS refunds
  FROM orders o WHERE o.id IN (SELECT DISTINCT order_id FROM refunds WHERE order_id > $1 ORDER BY 1 LIMIT 2000) ORDER BY o.id`;

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/** Replays an order's refunds, to learn which units each took: open ones, shipped ones, or ones that were owed. */
function replay(order: OldOrder): { lines: object[]; refunds: object[] } {
  const taken = new Map<object, number>();
  const itemsOf = (refunds: OldRefund[], variantId: string): OldRefund['items'] =>
    refunds.flatMap(({ items }) => items.filter((item) => item.variantId === variantId));
  const counted = order.refunds.filter(({ undone }) => !undone);
  counted.forEach((refund, index) => {
    const earlier = counted.slice(0, index);
    const standing = earlier.filter(({ failedAt }) => failedAt === null || failedAt > refund.createdAt);
    for (const item of refund.items) {
      const owed =
        sum(itemsOf(earlier, item.variantId).map((one) => taken.get(one) ?? 0)) -
        sum(itemsOf(standing, item.variantId).map(({ quantity }) => quantity));
      taken.set(item, Math.max(0, item.quantity - owed));
    }
  });

  // The packing slip left out the units whose refund had succeeded, and listed them again once it had failed.
  const shippedAt = order.shipped ? (order.shippedAt ?? 0) : Infinity;
  let beforeShipping = counted.filter(
    ({ createdAt, failedAt, pending }) =>
      createdAt < shippedAt && (!order.shipped || (!pending && (failedAt ?? Infinity) > shippedAt)),
  );
  const takenBy = (refunds: OldRefund[], variantId: string): number =>
    sum(itemsOf(refunds, variantId).map((item) => taken.get(item) ?? 0));
  // An order could be shipped with every unit refunded. It stays shipped.
  if (order.shipped && order.lines.every((line) => takenBy(beforeShipping, line.variantId) >= line.quantity))
    beforeShipping = [];
  const afterShipping = counted.filter((refund) => !beforeShipping.includes(refund));

  const lines = order.lines.map(({ id, variantId, quantity }) => {
    const removed = order.shipped || order.status === 'paid' ? takenBy(beforeShipping, variantId) : quantity;
    return {
      ...{ orderId: order.id, id, removed, shipped: order.shipped ? quantity - removed : 0 },
      credited: takenBy(afterShipping, variantId),
      restocked: takenBy(
        afterShipping.filter(({ restock }) => restock),
        variantId,
      ),
    };
  });

  const refunds = order.refunds.map((refund) => {
    const lineOf = (variantId: string): OldOrder['lines'][number] | undefined =>
      order.lines.find((line) => line.variantId === variantId);
    const items = refund.items.map((item) => {
      // Cancelling has put a cancelled order's units back already.
      const units = order.status === 'cancelled' ? 0 : (taken.get(item) ?? 0);
      const [fromOpen, fromKept] = beforeShipping.includes(refund) ? [units, 0] : [0, units];
      const restocked = refund.restock ? fromKept : 0;
      return { ...item, lineId: lineOf(item.variantId)?.id, fromOpen, fromReturned: 0, fromKept, restocked };
    });
    const parts = [
      ...refund.items.map(({ variantId, total, taxTotal }) => ({ rate: lineOf(variantId)?.taxRate, total, taxTotal })),
      { rate: order.shippingTaxRate, total: refund.shippingTotal, taxTotal: refund.shippingTax },
    ];
    const taxes = new Map<string, Rate & { total: number; taxTotal: number }>();
    for (const { rate, total, taxTotal } of parts) {
      if (!rate || total === 0) continue;
      const key = `${rate.percent} ${rate.name}`;
      const before = taxes.get(key) ?? { total: 0, taxTotal: 0 };
      taxes.set(key, { ...rate, total: before.total + total, taxTotal: before.taxTotal + taxTotal });
    }
    return { id: refund.id, items, taxes: [...taxes.values()] };
  });
  return { lines, refunds };
}

const PLAIN_LETTERS: Record<string, string> = {
  ...{ ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ð: 'd', þ: 'th', ħ: 'h', ı: 'i', ς: 'σ' },
  ...{ '‘': "'", '’': "'", '“': '"', '”': '"', '„': '"' },
};

/** The store's `fold`, as it was when this was written. */
function fold(text: string): string {
  return text
    .replace(/[™℠]|\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f\u05b0-\u05bd\u064b-\u0652]/g, '')
    .replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

/** Runs a query for the rows after an id, until there are none. */
async function* batches<Row extends { id: string }>(runner: QueryRunner, query: string): AsyncGenerator<Row[]> {
  for (let after: string | undefined = '00000000-0000-0000-0000-000000000000'; after;) {
    const rows = (await runner.query(query, [after])) as Row[];
    if (rows.length > 0) yield rows;
    after = rows.at(-1)?.id;
  }
}

async function bookRefunds(runner: QueryRunner): Promise<void> {
  for await (const orders of batches<OldOrder>(runner, REFUNDED_ORDERS)) {
    const replayed = orders.map(replay);
    await runner.query(
      `UPDATE order_lines l SET shipped_quantity = shipped, removed_quantity = removed, credited_quantity = credited,
         restocked_quantity = restocked
       FROM json_to_recordset($1) AS given("orderId" uuid, id uuid, shipped int, removed int, credited int, restocked int)
       WHERE l.order_id = given."orderId" AND l.id = given.id`,
      [JSON.stringify(replayed.flatMap(({ lines }) => lines))],
    );
    await runner.query(
      `UPDATE refunds r SET items = given.items, taxes = given.taxes
       FROM json_to_recordset($1) AS given(id uuid, items json, taxes json) WHERE r.id = given.id`,
      [JSON.stringify(replayed.flatMap(({ refunds }) => refunds))],
    );
  }
}

/** SQL has lowered the plain letters. What it does with the others depends on the database's locale. */
async function foldSearchTexts(runner: QueryRunner): Promise<void> {
  const query = `SELECT id, search_text AS text FROM orders WHERE id > $1 AND search_text ~ '[^ -~\\n]' ORDER BY id LIMIT 5000`;
  for await (const rows of batches<{ id: string; text: string }>(runner, query)) {
    await runner.query(
      'UPDATE orders o SET search_text = given.text FROM json_to_recordset($1) AS given(id uuid, text text) WHERE o.id = given.id',
      [JSON.stringify(rows.map(({ id, text }) => ({ id, text: fold(text) })))],
    );
  }
}

export class ShipmentsAndReturns1798000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    // A table cannot be altered while checks of its rows are put off until the commit.
    await runner.query('SET CONSTRAINTS ALL IMMEDIATE');
    await runner.query([NEW_COLUMNS, NEW_TABLES, FILL_LINES, FILL_REFUNDS].join(';'));
    await bookRefunds(runner);
    await runner.query([FILL_ORDERS, FILL_VARIANTS, FILL_STORED_ANSWERS].join(';'));
    await foldSearchTexts(runner);
    await runner.query(CONSTRAINTS);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE order_timeline_entries, early_notices, disputes, returns, shipments;
      DROP INDEX refunds_reference_key, payments_charge_reference_idx;
      ALTER TABLE idempotency_records DROP subject_id;
      ALTER TABLE refunds DROP shipping_tax, DROP taxes, DROP owed_amount, DROP sending_until, DROP return_id,
        ${REFUND_FLAGS.map((flag) => `DROP ${flag}`).join()};
      ALTER TABLE orders DROP payment_status, DROP shipping_status, DROP closed_as, DROP paid_total, DROP dispute_status,
        DROP email_corrected, DROP billing_address, DROP note, DROP metadata, DROP tracking_numbers, DROP search_text;
      ALTER TABLE order_lines DROP id, DROP adjustments, ${COUNTS.map((count) => `DROP ${count}_quantity`).join()};
      ALTER TABLE variants DROP on_hand, DROP reserved, DROP backorder, DROP uncounted_since;
    `);
  }
}
