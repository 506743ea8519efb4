import sharp from 'sharp';
import { ok } from '../support/client.js';
import { createOrder, createProduct, createVariant, stockOf } from '../support/factories.js';
import { ADMIN, useStore } from '../support/store.js';
import { BackOffice, useBrowser } from './pages.js';

const store = useStore();
const open = useBrowser(store);
const read = ({ id }) => ok(store.admin.get(`/products/${id}`));

async function officeAt(path) {
  const office = await open(BackOffice);
  await office.signIn(ADMIN.email, ADMIN.password);
  return office.open(path);
}

it('keeps the text of one form when another is sent, and warns before it is left', async () => {
  const { order } = await createOrder(store, store.guest);
  const office = await officeAt(`/admin/orders/${order.id}`);
  const note = office.page.getByLabel('Internal note');
  await office.unfold('Add a note');
  await note.fill('Half a thought');

  await office.submit('Record the payment');
  expect([await note.inputValue(), await note.isVisible()]).toEqual(['Half a thought', true]);

  await note.click();
  office.page.removeAllListeners('dialog');
  const asked = office.page.waitForEvent('dialog').then((dialog) => dialog.dismiss().then(() => dialog.type()));
  await office.page.getByRole('link', { name: 'Dashboard' }).click({ noWaitAfter: true });
  expect(await asked).toBe('beforeunload');
});

it('formats a description without HTML, and keeps its text as text', async () => {
  const product = await createProduct(store, { description: 'Fits <b> & more' });
  const office = await officeAt(`/admin/products/${product.id}`);
  await office.submit('Save');
  expect(await read(product)).toMatchObject({ description: 'Fits <b> & more', descriptionFormat: 'text' });

  await office.page.getByRole('textbox', { name: 'Description', exact: true }).selectText();
  await office.page.getByRole('button', { name: 'Bold' }).click();
  await office.submit('Save');

  expect(await read(product)).toMatchObject({
    description: '<p><b>Fits &lt;b&gt; &amp; more</b></p>',
    descriptionFormat: 'html',
  });
});

it('takes dropped pictures, and orders them by dragging', async () => {
  const product = await createProduct(store);
  const office = await officeAt(`/admin/products/${product.id}`);
  const png = (width) =>
    sharp({ create: { width, height: 8, channels: 3, background: 'red' } })
      .png()
      .toBuffer();
  const dataTransfer = await office.page.evaluateHandle(
    (files) => {
      const transfer = new globalThis.DataTransfer();
      for (const bytes of files) transfer.items.add(new File([new Uint8Array(bytes)], 'picture.png'));
      return transfer;
    },
    [[...(await png(8))], [...(await png(9))]],
  );

  await office.page.locator('.drop').dispatchEvent('drop', { dataTransfer });
  await office.submit('Save');
  const pictures = office.page.locator('.gallery img');
  await pictures.last().dragTo(pictures.first());
  await office.submit('Save');

  expect((await read(product)).images).toMatchObject([{ width: 9 }, { width: 8 }]);
});

it('loses no scan that comes before the last one is answered', async () => {
  const variant = await createVariant(store, { barcode: '4001' });
  const office = await officeAt('/admin/stock-count');

  await office.page.keyboard.type('4001\n4001\n77\n4001\n');

  await office.page.getByText('No item has the barcode or SKU 77.').waitFor();
  await office.submit('Save the count');

  expect(await stockOf(store, variant)).toBe(3);
});
