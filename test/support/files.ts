import { buffer } from 'node:stream/consumers';
import ExcelJS from 'exceljs';
import { ZipFile } from 'yazl';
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
export function resultOf(client, { id }, path = '/product-imports') {
  return eventually(async () => {
    const result = await ok(client.get(`${path}/${id}`));
    return ['succeeded', 'failed'].includes(result.status) && result;
  });
}

export async function importFile(client, file, fields = {}, path = '/product-imports') {
  return resultOf(client, await ok(client.post(path, form(file, fields))), path);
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

/** The XML parts of a workbook of one sheet, for what other libraries do not write. */
export function workbookParts(rows, { properties = '', strings = '', styles = '' } = {}) {
  return {
    'xl/workbook.xml': `<workbook xmlns:r="r">${properties}<sheets><sheet name="Goods" r:id="r1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="r1" Target="worksheets/sheet1.xml"/></Relationships>',
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${rows.map((cells) => `<row>${cells.join('')}</row>`).join('')}</sheetData></worksheet>`,
  };
}

export const textCell = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;

export function zip(parts) {
  const archive = new ZipFile();
  for (const [name, text] of Object.entries(parts)) archive.addBuffer(Buffer.from(text), name, { mtime: new Date(0) });
  archive.end();
  return buffer(archive.outputStream);
}
