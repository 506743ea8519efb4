import { posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { DomainError } from '#core/common/domain-error.js';
import { type Cell, MAX_COLUMNS, MAX_UNPACKED_BYTES, type Row, tooManyColumns, UnreadableFile } from './table.js';

type Attributes = Record<string, string | undefined>;
interface Listener {
  open?: (name: string, attributes: Attributes) => void;
  /** `text` is what stood directly before the closing tag. */
  close?: (name: string, text: string) => void;
}

/** The shared strings are held in memory; the sheet is not. */
const MAX_STRINGS_BYTES = 128 * 2 ** 20;
const MAX_CELL = 2 ** 20;

const unescape = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** Streams the first visible sheet. The libraries on npm build the whole workbook in memory, and cannot bound it. */
export async function* xlsxRows(bytes: Buffer): AsyncGenerator<Row & { progress: number }> {
  try {
    const workbook = await Workbook.open(bytes);
    yield* workbook.rows(await workbook.firstSheet(), await workbook.strings(), await workbook.paddings());
  } catch (error) {
    throw error instanceof DomainError
      ? error
      : new UnreadableFile(`The workbook is damaged: ${(error as Error).message}`);
  }
}

class Workbook {
  private readonly parts = new Map<string, Entry>();

  private constructor(private readonly zip: ZipFile) {}

  /** yauzl enforces each entry's declared size, so their sum bounds what is unpacked. */
  static async open(bytes: Buffer): Promise<Workbook> {
    const workbook = new Workbook(await fromBufferPromise(bytes));
    let size = 0;
    for await (const entry of workbook.zip.eachEntry()) {
      workbook.parts.set(entry.fileName.toLowerCase(), entry);
      size += entry.uncompressedSize;
      const limit =
        /sharedStrings|styles|workbook/i.test(entry.fileName) && entry.uncompressedSize > MAX_STRINGS_BYTES
          ? MAX_STRINGS_BYTES
          : MAX_UNPACKED_BYTES;
      if (size > limit)
        throw new UnreadableFile(`The workbook unpacks to more than ${limit / 2 ** 20} MiB. Save it as CSV.`);
    }
    if (!workbook.parts.has('xl/workbook.xml'))
      throw new UnreadableFile('The file is an archive, but not XLSX. Save the table as CSV or XLSX.');
    return workbook;
  }

  async firstSheet(): Promise<string> {
    let id: string | undefined;
    let target = '';
    await this.scan('xl/workbook.xml', {
      open: (name, attributes) => {
        if (name === 'sheet' && (attributes.state ?? 'visible') === 'visible')
          id ??= Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      },
    });
    await this.scan('xl/_rels/workbook.xml.rels', {
      open: (_, { Id, Target = '' }) => {
        if (Id === id) target = Target;
      },
    });
    return posix.resolve('/xl', target).slice(1).toLowerCase();
  }

  async strings(): Promise<string[]> {
    const strings: string[] = [];
    let [current, phonetic] = ['', false];
    await this.scan('xl/sharedstrings.xml', {
      open: (name) => (phonetic ||= name === 'rPh'),
      close: (name, text) => {
        if (name === 't' && !phonetic) current += text;
        if (name !== 'si') return;
        strings.push(unescape(current));
        [current, phonetic] = ['', false];
      },
    });
    return strings;
  }

  /** For each style, the digits of a format such as 00000, which is how a sheet shows a code's leading zeros. */
  async paddings(): Promise<number[]> {
    const formats = new Map<string | undefined, number>();
    const styles: number[] = [];
    await this.scan('xl/styles.xml', {
      open: (name, { numFmtId, formatCode = '' }) => {
        if (name === 'numFmt' && /^00+$/.test(formatCode)) formats.set(numFmtId, formatCode.length);
        if (name === 'cellXfs') styles.length = 0;
        if (name === 'xf') styles.push(formats.get(numFmtId) ?? 0);
      },
    });
    return styles;
  }

  async *rows(part: string, strings: string[], paddings: number[]): AsyncGenerator<Row & { progress: number }> {
    const done: Row[] = [];
    let row: Row = { number: 0, cells: [] };
    let [cell, column, value]: [Attributes, number, string] = [{}, -1, ''];
    const valueOf = (): Cell => {
      if (cell.t === 's') return strings[Number(value)] ?? '';
      if (cell.t === 'b') return value === '1' ? 'true' : 'false';
      if ((cell.t ?? 'n') !== 'n') return unescape(value);
      // A sheet keeps 15 digits; what lies beyond is the noise of binary fractions.
      const number = Number(Number(value).toPrecision(15));
      const digits = paddings[Number(cell.s)] ?? 0;
      return digits > 0 && Number.isSafeInteger(number) && number >= 0 ? String(number).padStart(digits, '0') : number;
    };
    const listener: Listener = {
      open: (name, attributes) => {
        if (name === 'row') [row, column] = [{ number: Number(attributes.r ?? row.number + 1), cells: [] }, -1];
        if (name === 'c') [cell, column, value] = [attributes, columnOf(attributes.r) ?? column + 1, ''];
      },
      close: (name, text) => {
        if (name === 'v' || name === 't') value += text;
        if (name === 'row' && row.cells.length > 0) done.push(row);
        if (name !== 'c' || value === '') return;
        if (column >= MAX_COLUMNS) throw tooManyColumns(row.number);
        while (row.cells.length < column) row.cells.push('');
        row.cells[column] = valueOf();
      },
    };
    for await (const progress of this.stream(part, listener))
      yield* done.splice(0).map((whole) => ({ ...whole, progress }));
  }

  private async scan(part: string, listener: Listener): Promise<void> {
    const stream = this.stream(part, listener);
    while (!(await stream.next()).done);
  }

  private async *stream(part: string, { open, close }: Listener): AsyncGenerator<number> {
    const entry = this.parts.get(part);
    if (!entry) return;
    const [parser, decoder] = [new SaxesParser(), new TextDecoder()];
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    let [text, read, sinceTag] = ['', 0, 0];
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('opentag', ({ name, attributes }) => {
      [text, sinceTag] = ['', 0];
      open?.(local(name), attributes);
    });
    parser.on('closetag', ({ name }) => close?.(local(name), text));
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      if ((sinceTag += chunk.length) > MAX_CELL)
        throw new UnreadableFile('The workbook has a cell of more than 1 MiB.');
      parser.write(decoder.decode(chunk, { stream: true }));
      yield (read += chunk.length) / entry.uncompressedSize;
    }
    parser.close();
  }
}

/** "C7" is in column 2. */
function columnOf(reference: string | undefined): number | undefined {
  const letters = reference && /^[A-Z]+/.exec(reference)?.[0];
  return letters ? Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}
