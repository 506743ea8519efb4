import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../dist/src/core/common/free-port.js';
import { Caller } from './load.js';

/** The same fields as the store searches, in the same order. All else is left at its default. */
const documentOf = (product, categories) => ({
  id: product.id,
  name: product.name,
  skus: product.variants.map(({ sku }) => sku),
  barcodes: product.variants.map(({ barcode }) => barcode),
  author: product.author,
  options: product.options.flatMap(({ values }) => values),
  attributes: Object.values(product.attributes).flat(),
  tags: product.tags,
  category: categories.find(({ id }) => id === product.categoryId)?.name ?? null,
  description: product.description.replace(/<[^>]*>/g, ' '),
});

/** Gives `work` a function that searches these products in a Meilisearch of its own, on loopback. */
export async function withMeilisearch(program, products, categories, work) {
  const [cwd, port] = [mkdtempSync(join(tmpdir(), 'tillhouse-bench-')), await freePort()];
  const child = spawn(program, ['--no-analytics', '--http-addr', `127.0.0.1:${port}`], { cwd, stdio: 'ignore' });
  await once(child, 'spawn');
  const [exited, caller] = [once(child, 'exit'), new Caller(port)];
  const finish = async ({ taskUid }) => {
    const { status, error } = await caller.send('GET', `/tasks/${taskUid}`);
    if (error) throw new Error(error.message);
    if (status !== 'succeeded') await sleep(100).then(() => finish({ taskUid }));
  };
  try {
    while (!(await caller.send('GET', '/health').catch(() => false))) {
      if (child.exitCode !== null) throw new Error('Meilisearch did not start.');
      await sleep(50);
    }
    const documents = products.map((product) => documentOf(product, categories));
    const searchableAttributes = Object.keys(documents[0]).slice(1);
    await finish(await caller.send('PATCH', '/indexes/products/settings', { searchableAttributes }));
    await finish(await caller.send('POST', '/indexes/products/documents?primaryKey=id', documents));
    return await work(async (q) => (await caller.send('POST', '/indexes/products/search', { q, limit: 3 })).hits);
  } finally {
    child.kill();
    await exited;
    rmSync(cwd, { recursive: true, force: true });
  }
}
