import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { toDecimal } from '#core/common/money.js';
import type { TableFormat } from './table.js';

/** A number kept as its decimal digits, so that it never passes through a float. */
export class Decimal {
  constructor(readonly digits: string) {}
}

export function amount(minorUnits: number | null, currency: string): Decimal | null {
  return minorUnits === null ? null : new Decimal(toDecimal(minorUnits, currency));
}

export type OutCell = string | number | Decimal | null | undefined;
export type OutRows = AsyncIterable<OutCell[]> | Iterable<OutCell[]>;

/** Streams rows as a file in which no cell can run as a formula. */
export function writeTable(format: TableFormat, rows: OutRows): Readable {
  if (format === 'csv') return chunked('\uFEFF', rows, csvLine, '');

  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  for (const [name, xml] of Object.entries(WORKBOOK)) zip.addBuffer(Buffer.from(DECLARATION + xml), name);
  const sheet = chunked(
    `${DECLARATION}<worksheet xmlns="${MAIN}"><sheetData>`,
    rows,
    xlsxRow,
    '</sheetData></worksheet>',
  );
  sheet.on('error', (error) => output.destroy(error));
  output.on('close', () => sheet.destroy());
  zip.addReadStream(sheet, 'xl/worksheets/sheet1.xml');
  zip.end();
  return output;
}

/** A leading apostrophe makes a spreadsheet take a cell as text. It also keeps long codes and their leading zeros. */
function escapeFormula(text: string): string {
  return /^[\s\p{C}]*[=+\-@＝＋－＠]|^['\t\r\n]|^(0\d+|\d{12,}|[\d.,]+e[+-]?\d+)$/iu.test(text) ? `'${text}` : text;
}

function csvLine(cells: OutCell[]): string {
  // Text is always quoted, so that a spreadsheet which splits at semicolons finds no cell to start inside it.
  const written = cells.map((cell) =>
    typeof cell === 'string' && cell ? `"${escapeFormula(cell).replaceAll('"', '""')}"` : digitsOf(cell),
  );
  return `${written.join(',')}\r\n`;
}

function xlsxRow(cells: OutCell[], number: number): string {
  const written = cells.map((cell, index) => {
    const place = `${index < 26 ? '' : String.fromCharCode(64 + Math.floor(index / 26))}${String.fromCharCode(65 + (index % 26))}${number}`;
    if (typeof cell !== 'string') return digitsOf(cell) && `<c r="${place}"><v>${digitsOf(cell)}</v></c>`;
    // XML cannot hold control characters, and drops carriage returns. A workbook spells them _x000D_.
    const text = escapeFormula(cell)
      .replace(
        /[^\P{Cc}\t\n]|[\ufffe\uffff]|_(?=x[\da-f]{4})/giu,
        (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
      )
      .replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    return text && `<c r="${place}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
  });
  return `<row r="${number}">${written.join('')}</row>`;
}

function digitsOf(cell: OutCell): string {
  return cell instanceof Decimal ? cell.digits : String(cell ?? '');
}

function chunked(
  start: string,
  rows: OutRows,
  write: (cells: OutCell[], number: number) => string,
  end: string,
): Readable {
  async function* chunks(): AsyncGenerator<string> {
    let [chunk, number] = [start, 0];
    for await (const cells of rows) {
      chunk += write(cells, ++number);
      if (chunk.length < 65_536) continue;
      yield chunk;
      chunk = '';
    }
    yield chunk + end;
  }
  return Readable.from(chunks(), { objectMode: false });
}

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats';
const relation = (type: string, target: string): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" Type="${RELATIONS}/${type}" Target="${target}"/></Relationships>`;

const WORKBOOK = {
  '[Content_Types].xml':
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    `<Default Extension="rels" ContentType="${TYPE}-package.relationships+xml"/>` +
    `<Override PartName="/xl/workbook.xml" ContentType="${TYPE}-officedocument.spreadsheetml.sheet.main+xml"/>` +
    `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${TYPE}-officedocument.spreadsheetml.worksheet+xml"/></Types>`,
  '_rels/.rels': relation('officeDocument', 'xl/workbook.xml'),
  'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': relation('worksheet', 'worksheets/sheet1.xml'),
};
