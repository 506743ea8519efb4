import { brief, ok } from './support/client.js';
import { useMailServer } from './support/mail-server.js';
import { auditOf, faultsInBooks, Sale } from './support/sale.js';
import { PASSWORD, ADMIN, useStore, withStore } from './support/store.js';
import { useStripe } from './support/stripe.js';
import { Surfer } from './support/surfer.js';

const [mail, stripe] = [useMailServer(), useStripe()];
const store = useStore(() => ({ SMTP_URL: mail.url }));
const statementOf = ({ order }) => ({ name: 'Test Customer', orderNumber: `#${order.number}`, email: order.email });

async function withdraw(statement) {
  const { id } = await ok(store.guest.post('/withdrawals', statement));
  await store.settled();
  return ok(store.admin.get(`/withdrawals/${id}`));
}

const ship = (sale, units) => sale.pay().then(() => sale.do('shipments', { items: sale.units(units) }));
const late = (sale) =>
  store.sql(`UPDATE shipments SET created_at = now() - interval '31 days' WHERE order_id = $1`, [sale.order.id]);

it.each([
  ['unpaid', () => undefined, 'cancelled', 'cancelled, unpaid, nothing_to_ship', 0, 10],
  ['paid', (sale) => sale.pay(), 'cancelled', 'cancelled, refunded, nothing_to_ship', 0, 10],
  ['partly shipped', (sale) => ship(sale, 1), 'return_opened', 'shipped, partially_refunded, shipped', 1, 9],
  ['shipped', (sale) => ship(sale, 2), 'return_opened', 'shipped, paid, shipped', 2, 8],
  [
    'shipped too long ago',
    (sale) => ship(sale, 2).then(() => late(sale)),
    'needs_review',
    'shipped, paid, shipped',
    0,
    8,
  ],
  ['cancelled', (sale) => sale.do('cancel'), 'nothing_left', 'cancelled, unpaid, nothing_to_ship', 0, 10],
])(
  'withdraws from an order that is %s, and a second time changes nothing',
  async (_, prepare, outcome, state, returning, stock) => {
    const sale = await Sale.place(store);
    await prepare(sale);
    const first = await withdraw(statementOf(sale));
    await withdraw(statementOf(sale));

    const returns = await store.admin.all(`${sale.path}/returns`);
    expect([
      first.outcome,
      await sale.state(),
      returns[0]?.items[0].quantity ?? 0,
      (await sale.inventory()).stock,
    ]).toEqual([outcome, state, returning, stock]);
    expect([returns.length < 2, await auditOf(store, first), await faultsInBooks(store)]).toEqual([
      true,
      ['withdrawal.processed'],
      [],
    ]);
  },
);

it('does nothing before the confirming step, and then acknowledges the content, date and time', async () => {
  const sale = await Sale.place(store);
  const shopper = await new Surfer(store).open('/');
  await shopper.open(shopper.attribute('.footer .button', 'href'));
  await shopper.submit('Continue', statementOf(sale));
  expect(await store.admin.all(`/withdrawals?orderId=${sale.order.id}`)).toEqual([]);

  await shopper.submit('Confirm withdrawal');
  const time = /on (\d+ \w+ \d{4} at \d\d:\d\d UTC)/.exec(shopper.notice)[1];
  const { text } = await mail.next(sale.order.email, /withdrawal/);
  for (const part of [
    time,
    `I withdraw from the contract for order ${sale.order.number}.`,
    'Test Customer',
    '2 x Item A',
  ])
    expect(text).toContain(part);
  expect((await sale.read()).status).toBe('cancelled');
});

it("keeps a withdrawal that matches no order for staff, and touches no one else's", async () => {
  const sale = await Sale.place(store);
  const { outcome } = await withdraw({ ...statementOf(sale), email: 'other@example.com' });
  expect([outcome, (await sale.read()).status, mail.to('other@example.com')]).toEqual(['no_order', 'pending', []]);
  expect((await mail.next(ADMIN.email, /matches no order/)).text).toContain('other@example.com');
});

it("is in a customer's data, and loses their name with their account", async () => {
  const buyer = await store.register();
  const { id } = await withdraw({ ...statementOf(await Sale.place(store, [{}], { buyer })), name: 'Rare Name' });
  expect((await ok(buyer.get('/users/me/export'))).records.withdrawals).toMatchObject([{ id }]);
  await ok(buyer.post('/auth/close-account', { password: PASSWORD }));
  await store.settled();
  expect(JSON.stringify(await ok(store.admin.get(`/withdrawals/${id}`)))).not.toMatch(
    new RegExp(`Rare Name|${buyer.user.email}`),
  );
});

it('mails a guest a fresh link, and answers the same to a wrong number or address', async () => {
  const { order } = await Sale.place(store);
  const ask = async (orderNumber, email) =>
    (await (await new Surfer(store).open('/account/find-order')).submit('Send the link', { orderNumber, email }))
      .notice;
  const notices = [
    await ask('999999', order.email),
    await ask(order.number, 'wrong@example.com'),
    await ask(order.number, order.email.toUpperCase()),
  ];
  await store.settled();

  const links = mail.to(order.email).filter(({ subject }) => subject.includes('link'));
  expect([new Set(notices).size, links.length, mail.to('wrong@example.com')]).toEqual([1, 1, []]);
  expect(links[0].text).toContain(`/account/orders/${order.id}?token=${order.token}`);
});

it('allows only a few guesses of a number for one address', () =>
  withStore({ RATE_LIMIT: 'on' }, async ({ guest }) => {
    const answers = [];
    for (let number = 1; number <= 7; number++)
      answers.push(
        brief(await guest.post('/withdrawals', { name: 'A', orderNumber: `${number}`, email: 'a@example.com' })),
      );
    expect(answers.slice(-2)).toEqual([expect.stringMatching(/^202/), expect.stringMatching(/^429/)]);
  }));

it('refunds nothing of a disputed order, and leaves it to staff', () =>
  withStore(stripe.settings, async (own) => {
    const sale = await (await Sale.place(own)).pay(stripe);
    await ok(stripe.deliver(own.guest, stripe.dispute(sale.session)));
    await own.settled();
    const { id } = await ok(own.guest.post('/withdrawals', statementOf(sale)));
    await own.settled();
    const { outcome } = await ok(own.admin.get(`/withdrawals/${id}`));
    expect([outcome, await sale.state(), await sale.refunds()]).toEqual(['needs_review', 'paid, paid, unshipped', []]);
  }));
