import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { Settings } from '#core/config/settings.js';
import { ProductDto } from '#modules/catalog/products/products.dto.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { PaymentDto } from '#modules/payments/payments.dto.js';
import { InvalidSignature } from '#modules/payments/payments.errors.js';
import type {
  PaymentProvider,
  PaymentUpdate,
  ProviderPayment,
  ProviderRefund,
  WebhookRequest,
} from '#modules/payments/providers/payment-provider.js';
import { PaymentProviders } from '#modules/payments/providers/payment-providers.js';
import { RefundDto } from '#modules/payments/refunds/refunds.dto.js';
import { Client, ok } from './client.js';
import { TestStore } from './test-store.js';
/** What `testPaymentProvider` needs to know of a provider. */
export interface ProviderUnderTest {
  /** Has the provider's plugin, and is started before the first test runs. */
  store: TestStore;
  /** As in `@PaymentMethod`. */
  name: string;
  /**
   * Pays in full at the provider, as a customer would on the page at `url`. For a provider with a webhook, gives the
   * call that it would then make, without making it. Leave it out if staff record the money, as they do a transfer.
   */
  pay?: (page: { reference: string; url: string }) => Promise<WebhookRequest | undefined> | WebhookRequest | undefined;
  /** Fields for the body of the test's order, such as a `shippingAddress` if the store does not ship to the US. */
  order?: object;
}

type Test = (name: string, run: () => Promise<void>) => unknown;

/** Large enough for any provider's minimum, and without a last decimal that one could not move. */
const TOTAL = 250_000;

/**
 * Declares the tests that every payment provider must pass, with the `it` or `test` of any runner.
 *
 * @example
 * testPaymentProvider(it, { store, name: 'acme', pay: ({ reference }) => standIn.pay(reference) });
 */
export function testPaymentProvider(test: Test, { store, name, pay, order: fields }: ProviderUnderTest): void {
  const provider = (): PaymentProvider => {
    const registered = store.app.get(PaymentProviders).find(name);
    assert.ok(registered, `The store has no payment method named ${name}.`);
    return registered.provider;
  };

  /** A payment that the store knows nothing of, as it stands after `start`. */
  const start = async (): Promise<Started> => {
    const currency = store.app.get(Settings).store.currency;
    const order = { id: randomUUID(), number: '1001', email: 'customer@example.com', total: TOTAL, currency };
    const fresh = { id: randomUUID(), amount: TOTAL, currency, reference: null, chargeReference: null };
    const again = (): Promise<PaymentUpdate> =>
      provider().start({ ...fresh, status: 'starting' }, order, `${store.url}/thanks`);
    const { status, reference = null, url } = await again();
    assert.equal(status, 'open', 'start() must give an open payment.');
    if (pay) assert.ok(reference && url, 'start() must give a reference and a url.');
    return { payment: { ...fresh, status, reference }, page: { reference: reference ?? '', url: url ?? '' }, again };
  };

  test(`${name}: starts a payment once, however often it is asked`, async () => {
    const { payment, again } = await start();
    assert.equal((await again()).reference ?? null, payment.reference, 'A repeated start() must give the same page.');
    assert.equal((await provider().check(payment)).status, 'open', 'check() must find an unpaid payment open.');
    if (pay) assert.notEqual((await start()).payment.reference, payment.reference, 'Each payment needs its own page.');
  });

  test(`${name}: closes an unpaid payment, also twice`, async () => {
    const { payment } = await start();
    for (const time of ['first', 'second'])
      assert.equal((await provider().close(payment)).status, 'cancelled', `The ${time} close() must give cancelled.`);
    if (pay) assert.equal((await provider().check(payment)).status, 'cancelled', 'check() must find it closed.');
  });

  if (pay) testPaidPayments(test, { name, pay }, provider, start);

  test(`${name}: pays and refunds an order of the store`, async () => {
    const { admin } = store;
    const path = await placeOrder(admin, fields);
    const payment = await ok(admin.post<PaymentDto>(`${path}/payments`, { provider: name }));
    if (pay) {
      const [stored] = await store.sql<{ reference: string }>('SELECT reference FROM payments WHERE id = $1', [
        payment.id,
      ]);
      const call = await pay({ reference: stored?.reference ?? '', url: payment.url ?? '' });
      // A webhook may come twice. Without one, the store asks the provider when the customer tries again.
      if (call)
        for (const body of [call.body, call.body])
          await ok(admin.post(`/payments/${name}/webhook`, body, call.headers as Record<string, string>));
      else await ok(admin.post(`${path}/payments`, { provider: name }));
    } else {
      await ok(admin.post(`${path}/pay`));
    }
    assert.equal((await ok(admin.get<OrderDto>(path))).status, 'paid', 'The order must be paid.');

    const refund = await ok(admin.post<RefundDto>(`${path}/refunds`, { amount: TOTAL / 5 }));
    assert.equal(refund.provider, name);
    assert.ok(refund.status === 'succeeded' || refund.sent, 'The refund must have reached the provider.');
  });
}

interface Started {
  payment: ProviderPayment;
  page: { reference: string; url: string };
  again: () => Promise<PaymentUpdate>;
}

function testPaidPayments(
  test: Test,
  { name, pay }: Required<Pick<ProviderUnderTest, 'name' | 'pay'>>,
  provider: () => PaymentProvider,
  start: () => Promise<Started>,
): void {
  const assertPaid = (update: PaymentUpdate, { amount, currency, reference }: ProviderPayment, by: string): void => {
    assert.equal(update.status, 'succeeded', `${by} must say that a paid payment has succeeded.`);
    assert.deepEqual(update.received, { amount, currency }, `${by} must say what was received, in the store's units.`);
    assert.ok(update.chargeReference, `${by} must give a chargeReference.`);
    assert.equal(update.reference ?? reference, reference, `${by} must not give another reference.`);
  };

  test(`${name}: reports money that arrived, and does not close it`, async () => {
    const { payment, page } = await start();
    await pay(page);
    assertPaid(await provider().check(payment), payment, 'check()');
    assertPaid(await provider().close(payment), payment, 'close()');
  });

  test(`${name}: sends each refund once, finds it again, and refuses one that is too large`, async () => {
    const { payment: open, page } = await start();
    await pay(page);
    const { chargeReference = null } = await provider().check(open);
    const payment = { ...open, status: 'succeeded' as const, chargeReference };
    const refundOf = (amount: number): ProviderRefund => ({
      id: randomUUID(),
      amount,
      currency: open.currency,
      reference: null,
    });
    const refund = refundOf(TOTAL / 2);

    assert.equal(
      await provider().findRefund(refund, payment),
      undefined,
      'findRefund() must not find an unsent refund.',
    );
    const { status, reference } = await provider().sendRefund(refund, payment);
    assert.ok(status !== 'failed' && reference, 'sendRefund() must send it, and give a reference.');
    assert.equal(
      (await provider().sendRefund(refund, payment)).reference,
      reference,
      'A repeated sendRefund() must not refund again.',
    );
    assert.equal(
      (await provider().findRefund(refund, payment))?.reference,
      reference,
      'findRefund() must find it by its id alone.',
    );

    const rest = await provider().sendRefund(refundOf(TOTAL / 2), payment);
    assert.ok(rest.status !== 'failed' && rest.reference !== reference, 'A second refund must be one of its own.');
    const beyond = await provider().sendRefund(refundOf(TOTAL / 2), payment);
    assert.equal(beyond.status, 'failed', 'A refused refund must be reported as failed, and not thrown.');
  });

  test(`${name}: has no webhook, or one that trusts only what is signed`, async () => {
    const { payment, page } = await start();
    const call = await pay(page);
    const read = provider().readWebhook?.bind(provider());
    assert.equal(Boolean(call), Boolean(read), 'pay() must give a call exactly if the provider has readWebhook().');
    if (!call || !read) return;

    const notice = await read(call);
    assert.ok(notice?.type === 'payment' && notice.paymentId === payment.id, "The notice must name the payment's id.");
    assertPaid(notice.update, payment, 'readWebhook()');
    const altered = { ...call, body: Buffer.from(call.body.toString().replaceAll(payment.id, randomUUID()) + ' ') };
    await assert.rejects(async () => read(altered), InvalidSignature, 'An altered body must throw InvalidSignature.');
    await assert.rejects(
      async () => read({ ...call, headers: {} }),
      InvalidSignature,
      'An unsigned call must throw InvalidSignature.',
    );
  });
}

/** Gives the path of a new unpaid order. */
async function placeOrder(admin: Client, fields?: object): Promise<string> {
  const product = { name: 'Test product', status: 'active', variants: [{ price: TOTAL }] };
  const { variants } = await ok(admin.post<ProductDto>('/products', product));
  const shippingAddress = { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };
  const items = variants.map(({ id }) => ({ variantId: id, quantity: 1 }));
  return `/orders/${(await ok(admin.post<OrderDto>('/orders', { items, shippingAddress, ...fields }))).id}`;
}
