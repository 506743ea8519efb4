import { CsvReader } from '#core/files/tables/csv-reader.js';
import { decodeText } from '#core/files/tables/decode-text.js';
import { MAX_FILE_BYTES, type Row, UnreadableFile } from '#core/files/tables/table.js';
import { type Choices, findLayout, type Layout, missingLayout } from './layout.js';

type Rows = Iterable<Row & { progress: number }> | AsyncIterable<Row & { progress: number }>;

export interface Table {
  layout: Layout;
  /** All of them, the header and what stands above it too. */
  rows: Rows;
  /** Null for a workbook. */
  encoding: string | null;
}

const DELIMITERS = [',', ';', '\t', '|'];
const ONE_LINE = ['name', 'sku', 'barcode', 'price', 'stock', 'category', 'author', 'handle'];

/** Detects a file's type, encoding, delimiter and header from its content. */
export async function openTable(bytes: Buffer, choices: Choices, chosenEncoding: string | undefined): Promise<Table> {
  if (bytes.length > MAX_FILE_BYTES)
    throw new UnreadableFile(`The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04') {
    const { xlsxRows } = await import('#core/files/tables/xlsx-reader.js');
    const sample = await sampleOf(xlsxRows(bytes));
    const layout = findLayout(sample, choices);
    if (!layout) throw missingLayout(sample, choices);
    return { layout, rows: xlsxRows(bytes), encoding: null };
  }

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
    const layout = findLayout(sample, choices);
    const width = sample.map(({ cells }) => cells.length).sort((a, b) => a - b)[Math.floor(sample.length / 2)] ?? 0;
    readings.push({
      delimiter,
      sample,
      layout,
      score: (layout?.columns.size ?? 0) * 10_000 + (layout?.headers.length ?? width),
    });
  }
  const [best] = readings.sort((a, b) => b.score - a.score);
  if (!best?.layout) throw failure instanceof Error ? failure : missingLayout(best?.sample ?? [], choices);

  const { layout, delimiter } = best;
  const reader = new CsvReader(text, delimiter);
  reader.width = layout.headers.length;
  reader.singleLineColumns = ONE_LINE.flatMap((field) => layout.columns.get(field) ?? []);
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
