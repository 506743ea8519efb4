// Times imports through the API, from the upload to `succeeded`, while a customer places two orders a second.
import { setTimeout as sleep } from 'node:timers/promises';
import { rounded } from './load.js';
import { ADDRESS } from './seed.js';
import { withDatabase, withStore } from './store.js';

const WORDS = 'oak linen copper slate amber woven glazed round narrow bowl lamp shelf apron basket kettle stool'.split(
  ' ',
);
const nameOf = (number) => `${[number, number >> 4, number >> 8].map((part) => WORDS[part % 16]).join(' ')} ${number}`;
const priceOf = (number, rise) => `${5 + rise + (number % 90)}.99`;
const TEXT = 'Made in small batches, and packed without plastic. Wash by hand in warm water.';

export const FILES = {
  shopify: {
    header:
      'Handle,Title,Body (HTML),Type,Published,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Qty,Variant Price,Image Src',
    row(number, rise) {
      const product = number >> 2;
      const first = number % 4 === 0;
      const own = first ? `${nameOf(product)},"<p>${TEXT}</p>",Type ${product % 50},true,Size` : ',,,,';
      return `item-${product},${own},${'SMLX'[number % 4]},S-${number},${25 + rise},${priceOf(number, rise)},${first ? `https://example.com/${product}.jpg` : ''}`;
    },
  },
  list: {
    header: 'SKU,Name,Description,Category,Price,Stock',
    row: (number, rise) =>
      `S-${number},${nameOf(number)},"${TEXT}",Type ${number % 50},${priceOf(number, rise)},${25 + rise}`,
  },
};

export async function timeImport(admin, { header, row }, rows, rise) {
  const onSale = { name: 'On sale', status: 'active', variants: [{ price: 100, stock: 1e6 }] };
  const [{ id }] = (await admin.post('/products', onSale)).variants;
  const order = { items: [{ variantId: id, quantity: 1 }], shippingAddress: ADDRESS };
  const lines = [header, ...Array.from({ length: rows }, (_, number) => row(number, rise))];
  const [began, waits] = [performance.now(), []];
  let seconds;
  const ordering = async () => {
    for (; seconds === undefined; await sleep(500)) {
      const asked = performance.now();
      await admin.post('/orders', order);
      waits.push(performance.now() - asked);
    }
  };
  await Promise.all([ordering(), admin.import(lines).finally(() => (seconds = (performance.now() - began) / 1000))]);
  return {
    seconds: rounded(seconds, 1),
    perSecond: rounded(rows / seconds),
    slowestOrderMs: rounded(Math.max(...waits)),
  };
}

/** Each kind of file goes into a store of its own. */
export async function imports() {
  const rows = {};
  for (const [kind, file] of Object.entries(FILES)) {
    const measure = async ({ signIn, memoryMiB }) => {
      const admin = await signIn();
      for (const [run, rise] of Object.entries({ new: 0, same: 0, 'all changed': 1 }))
        rows[`${kind}, ${run}`] = {
          ...(await timeImport(admin, file, 100_000, rise)),
          peakMiB: memoryMiB('HWM'),
        };
    };
    await withDatabase(undefined, (url) => withStore(url, measure));
  }
  return rows;
}
