import { CsvReader } from '#core/files/tables/csv-reader.js';
import { decodeText } from '#core/files/tables/decode-text.js';
import { MAX_FILE_BYTES, type Row, type Rows, UnreadableFile } from '#core/files/tables/table.js';
import type { Worksheet } from '#core/files/tables/xlsx-reader.js';
import { type Layout, type LayoutFinder, printable } from './layout.js';

export interface Table {
  layout: Layout;
  /** All of them, the header and what stands above it too. */
  rows: Rows;
  /** Null for a workbook. */
  encoding: string | null;
  /** What the user should know of a workbook's other sheets. */
  note?: string;
}

const DELIMITERS = [',', ';', '\t', '|'];
const ONE_LINE = ['name', 'sku', 'barcode', 'price', 'stock', 'category', 'author', 'handle'];

/** Detects a file's type, encoding, delimiter and header from its content. */
export async function openTable(
  bytes: Buffer,
  finder: LayoutFinder,
  chosenEncoding: string | undefined,
): Promise<Table> {
  if (bytes.length > MAX_FILE_BYTES)
    throw new UnreadableFile(`The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04'
    ? openSheet(bytes, finder)
    : openText(bytes, finder, chosenEncoding);
}

/** Takes the first sheet with figures. Notes before it may have a column of names too. */
async function openSheet(bytes: Buffer, finder: LayoutFinder): Promise<Table> {
  const { openWorkbook } = await import('#core/files/tables/xlsx-reader.js');
  const sheets: (Worksheet & { sample: Row[]; layout: Layout | undefined; hasFigures: boolean })[] = [];
  for (const sheet of await openWorkbook(bytes)) {
    const sample = await sampleOf(sheet.rows());
    const layout = finder.find(sample);
    const hasFigures =
      layout !== undefined &&
      sample.at(-1) !== layout.header &&
      (layout.format !== 'list' || ['price', 'stock', 'sku', 'isbn'].some((field) => layout.columns.has(field)));
    sheets.push({ ...sheet, name: `"${printable(sheet.name)}"`, sample, layout, hasFigures });
  }
  const withFigures = sheets.filter(({ hasFigures }) => hasFigures);
  const best =
    withFigures.find(({ layout }) => layout?.format !== 'update') ??
    withFigures[0] ??
    sheets.find(({ layout }) => layout);
  if (!best?.layout)
    throw finder.explain(sheets.toSorted((a, b) => b.sample.length - a.sample.length)[0]?.sample ?? []);

  const others = sheets.filter(
    (sheet) => sheet !== best && (sheet.hasFigures || (sheet.layout && sheets.indexOf(sheet) < sheets.indexOf(best))),
  );
  const note = `Only the sheet ${best.name} was read, and not ${others.map(({ name }) => name).join(', ')}.`;
  return { layout: best.layout, rows: best.rows(), encoding: null, note: others.length > 0 ? note : undefined };
}

async function openText(bytes: Buffer, finder: LayoutFinder, chosenEncoding: string | undefined): Promise<Table> {
  const { text, encoding } = decodeText(bytes, chosenEncoding);
  if (/^\s*(\{|\[\s*[{["]|<[?!a-z])/i.test(text.slice(0, 1000))) {
    throw new UnreadableFile('The file is JSON, XML or HTML, not a table. Save it as CSV or XLSX.');
  }
  const readings = [];
  let failure: unknown;
  for (const delimiter of DELIMITERS) {
    const sample = await sampleOf(new CsvReader(text.slice(0, 1_000_000), delimiter).rows()).catch(
      (error: unknown) => void (failure ??= error),
    );
    if (!sample) continue;
    const layout = finder.find(sample);
    const width = sample.map(({ cells }) => cells.length).sort((a, b) => a - b)[Math.floor(sample.length / 2)] ?? 0;
    readings.push({
      delimiter,
      sample,
      layout,
      score: (layout?.columns.size ?? 0) * 10_000 + (layout?.headers.length ?? width),
    });
  }
  const [best] = readings.sort((a, b) => b.score - a.score);
  if (!best?.layout) throw failure instanceof Error ? failure : finder.explain(best?.sample ?? []);

  const { layout, delimiter } = best;
  const placesOf = (fields: string[]): number[] => fields.flatMap((field) => layout.columns.get(field) ?? []);
  const reader = new CsvReader(text, delimiter);
  reader.width = layout.headers.length;
  reader.singleLineColumns = placesOf(ONE_LINE);
  reader.numberColumns = placesOf(['price', 'stock']);
  return { layout, rows: reader.rows(), encoding };
}

async function sampleOf(rows: Rows): Promise<Row[]> {
  const sample: Row[] = [];
  for await (const row of rows) {
    if (row.cells.some((cell) => String(cell).trim())) sample.push(row);
    if (sample.length === 80 || row.number > 10_000) break;
  }
  return sample;
}
