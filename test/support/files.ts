import ExcelJS from 'exceljs';
import { ok } from './client.js';
import { eventually } from './waiting.js';

export function form(file, fields = {}) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields))
    body.set(name, typeof value === 'object' ? JSON.stringify(value) : String(value));
  // The name and the type say nothing: a file is judged by its content.
  if (file !== undefined) body.set('file', new Blob([file], { type: 'image/png' }), '../upload.png');
  return body;
}

/** Waits for an import to end. */
export function resultOf(client, { id }) {
  return eventually(async () => {
    const result = await ok(client.get(`/product-imports/${id}`));
    return ['succeeded', 'failed'].includes(result.status) && result;
  });
}

export async function importFile(client, file, fields = {}) {
  return resultOf(client, await ok(client.post('/product-imports', form(file, fields))));
}

/** A workbook written by another library. `adjust` may format its sheet. */
export async function workbook(rows, adjust = undefined) {
  const book = new ExcelJS.Workbook();
  book.addWorksheet('Hidden', { state: 'hidden' }).addRow(['Name', 'Price']);
  const sheet = book.addWorksheet('Goods');
  sheet.addRows(rows);
  adjust?.(sheet);
  book.addWorksheet('Notes').addRows([['Name'], ['Not a product']]);
  return Buffer.from(await book.xlsx.writeBuffer());
}
