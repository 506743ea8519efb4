import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { loadSettings } from '#core/config/load-settings.js';
import { ProductExportsService } from '#modules/product-files/export/product-exports.service.js';
import { withApp } from './with-app.js';

export async function exportFile(path: string): Promise<void> {
  const format = /\.(csv|xlsx)$/i.exec(path)?.[1]?.toLowerCase();
  if (format !== 'csv' && format !== 'xlsx') throw new Error('The file name must end in .csv or .xlsx.');

  // Written beside its place and moved in, so that a failure leaves an earlier export whole.
  const draft = `${path}.${process.pid}.part`;
  await withApp(loadSettings(), async (app) => {
    try {
      await pipeline(await app.get(ProductExportsService).export(format), createWriteStream(draft));
      await rename(draft, path);
    } finally {
      await rm(draft, { force: true });
    }
  });
  console.log(`Wrote ${path}.`);
}
