// Times imports through the API, from the upload to `succeeded`, while a customer places two orders a second.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { withStore } from './store.js';

const WORDS = 'oak linen copper slate amber woven glazed round narrow bowl lamp shelf apron basket kettle stool'.split(
  ' ',
);
const nameOf = (number) => `${[number, number >> 4, number >> 8].map((part) => WORDS[part % 16]).join(' ')} ${number}`;
const priceOf = (number, rise) => `${5 + rise + (number % 90)}.99`;
const TEXT = 'Made in small batches, and packed without plastic. Wash by hand in warm water.';

const FILES = {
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

async function timeImport(call, order, { header, row }, rows, rise) {
  const form = new FormData();
  form.set(
    'file',
    new Blob([[header, ...Array.from({ length: rows }, (_, number) => row(number, rise))].join('\n')]),
    'products.csv',
  );
  const waits = [];
  const start = performance.now();
  let seconds;
  const ordering = (async () => {
    for (; seconds === undefined; await sleep(500)) {
      const asked = performance.now();
      await call('POST', '/orders', order);
      waits.push(performance.now() - asked);
    }
  })();

  let result = await call('POST', '/product-imports', form);
  while (result.progress < 100) result = await sleep(100).then(() => call('GET', `/product-imports/${result.id}`));
  seconds = (performance.now() - start) / 1000;
  await ordering;
  assert.equal(result.counts?.variants, rows, JSON.stringify(result.problems));
  return {
    seconds: Number(seconds.toFixed(1)),
    perSecond: Math.round(rows / seconds),
    slowestOrderMs: Math.round(Math.max(...waits)),
  };
}

const results = [];
for (const [kind, file] of Object.entries(FILES)) {
  for (const rows of [10_000, 100_000]) {
    await withStore(async ({ call, peakMiB }) => {
      const { variants } = await call('POST', '/products', {
        name: 'On sale',
        status: 'active',
        variants: [{ price: 100, stock: 1e6 }],
      });
      const shippingAddress = { name: 'Test Customer', line1: '1 Main St', city: 'Springfield', country: 'US' };
      const order = { items: [{ variantId: variants[0].id, quantity: 1 }], shippingAddress };
      for (const [run, rise] of Object.entries({ new: 0, same: 0, 'all changed': 1 })) {
        results.push({ kind, rows, run, ...(await timeImport(call, order, file, rows, rise)), peakMiB: peakMiB() });
      }
    });
  }
}
console.table(results);
