import { posix } from 'node:path';
import { DomainError } from '#core/common/domain-error.js';
import { truncate } from '#core/common/fold.js';
import { type Cell, MAX_COLUMNS, type Row, type Rows, tooManyColumns, UnreadableFile } from './table.js';
import { type Attributes, type Listener, XlsxArchive } from './xlsx-archive.js';
import { type CellStyle, showDate, styleOf } from './xlsx-formats.js';

export interface Worksheet {
  name: string;
  /** Streams it from its start. */
  rows: () => Rows;
}

/** What all sheets share. */
interface Book {
  archive: XlsxArchive;
  strings: string[];
  styles: CellStyle[];
  date1904: boolean;
}

interface RawCell {
  attributes: Attributes;
  value: string;
  hasFormula: boolean;
  hasValue: boolean;
}

const MAX_SHEETS = 50;
const MAX_ROW_NUMBER = 2 ** 24;

const unescape = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

const damaged = (error: unknown): Error =>
  error instanceof DomainError
    ? error
    : new UnreadableFile(`The workbook is damaged: ${truncate((error as Error).message, 200)}`);

/** The first visible sheets. The libraries on npm build the whole workbook in memory, and cannot bound it. */
export async function openWorkbook(bytes: Buffer): Promise<Worksheet[]> {
  try {
    const archive = await XlsxArchive.open(bytes);
    const { sheets, date1904 } = await readIndex(archive);
    const book = { archive, date1904, strings: await readStrings(archive), styles: await readStyles(archive) };
    return sheets.map(({ name, part }) => ({ name, rows: () => readRows(book, part) }));
  } catch (error) {
    throw damaged(error);
  }
}

async function readIndex(
  archive: XlsxArchive,
): Promise<{ sheets: { name: string; part: string }[]; date1904: boolean }> {
  const sheets: { name: string; id?: string; part: string }[] = [];
  let date1904 = false;
  await archive.scan('xl/workbook.xml', {
    open: (tag, attributes) => {
      if (tag === 'workbookPr') date1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      if (tag !== 'sheet' || (attributes.state ?? 'visible') !== 'visible' || sheets.length === MAX_SHEETS) return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      sheets.push({ name: truncate(attributes.name ?? '', 100), id, part: '' });
    },
  });
  await archive.scan('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) => {
      const sheet = sheets.find(({ id }) => id === Id);
      const part = posix.resolve('/xl', Target).slice(1).toLowerCase();
      if (sheet && !sheets.some((other) => other.part === part)) sheet.part = part;
    },
  });
  return { sheets, date1904 };
}

async function readStrings(archive: XlsxArchive): Promise<string[]> {
  const strings: string[] = [];
  let [current, phonetic] = ['', false];
  await archive.scan('xl/sharedstrings.xml', {
    open: (name) => (phonetic ||= name === 'rPh'),
    close: (name, text) => {
      if (name === 't' && !phonetic) current += text;
      if (name === 'rPh') phonetic = false;
      if (name !== 'si') return;
      strings.push(unescape(current));
      current = '';
    },
  });
  return strings;
}

async function readStyles(archive: XlsxArchive): Promise<CellStyle[]> {
  const declared = new Map<number, CellStyle>();
  const styles: CellStyle[] = [];
  let section = '';
  await archive.scan('xl/styles.xml', {
    open: (name, { numFmtId, formatCode }) => {
      const id = Number(numFmtId);
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) section = name;
      if (name === 'numFmt' && section === 'numFmts') declared.set(id, styleOf(id, formatCode));
      if (name === 'xf' && section === 'cellXfs')
        styles.push(declared.has(id) ? declared.get(id) : styleOf(id, undefined));
    },
  });
  return styles;
}

async function* readRows(book: Book, part: string): AsyncGenerator<Row & { progress: number }> {
  const done: Row[] = [];
  let row: Row = { number: 0, cells: [] };
  let cell: RawCell = { attributes: {}, value: '', hasFormula: false, hasValue: false };
  let [column, phonetic] = [-1, false];
  const listener: Listener = {
    open: (name, attributes) => {
      if (name === 'row') {
        const given = Number(attributes.r);
        const isUsable = Number.isInteger(given) && given > 0 && given <= MAX_ROW_NUMBER;
        [row, column] = [{ number: isUsable ? given : row.number + 1, cells: [] }, -1];
      } else if (name === 'c') {
        cell = { attributes, value: '', hasFormula: false, hasValue: false };
        column = columnOf(attributes.r) ?? column + 1;
      } else if (name === 'f') cell.hasFormula = true;
      else if (name === 'rPh') phonetic = true;
    },
    close: (name, text) => {
      if (name === 'v' || (name === 't' && !phonetic)) [cell.value, cell.hasValue] = [cell.value + text, true];
      else if (name === 'rPh') phonetic = false;
      else if (name === 'row' && row.cells.length > 0) done.push(row);
      else if (name === 'c' && (cell.value !== '' || cell.hasFormula)) {
        if (column >= MAX_COLUMNS) throw tooManyColumns(row.number);
        while (row.cells.length < column) row.cells.push('');
        row.cells[column] = valueOf(book, cell, row, column);
      }
    },
  };
  try {
    for await (const progress of book.archive.stream(part, listener))
      yield* done.splice(0).map((whole) => ({ ...whole, progress }));
  } catch (error) {
    throw damaged(error);
  }
}

/** Notes on the row what the value alone cannot say. */
function valueOf(book: Book, { attributes, value, hasValue }: RawCell, row: Row, column: number): Cell {
  const { t: type = 'n', s: styleIndex } = attributes;
  const unreadable = (reason: string): string => {
    (row.unreadable ??= new Map()).set(column, reason);
    return '';
  };
  // Only a formula that gives text can have an empty result.
  if (value === '') return hasValue && type !== 'n' ? '' : unreadable('a formula without a stored value');
  if (type === 'e') return unreadable(`the error ${truncate(value, 20)}`);
  if (type === 's') return book.strings[Number(value)] ?? unreadable('a text that the workbook lacks');
  if (type === 'b') return /^(1|true)$/i.test(value) ? 'true' : 'false';
  if (type !== 'n') return unescape(value);

  // A sheet keeps 15 digits; what lies beyond is the noise of binary fractions.
  const number = Number(Number(value).toPrecision(15));
  if (!Number.isFinite(number)) return unreadable('a damaged number');
  const style = book.styles[Number(styleIndex)];
  if (style === 'date') return showDate(number, book.date1904) ?? number;
  if (style) (row.formats ??= new Map()).set(column, style);
  return number;
}

/** "C7" is in column 2. */
function columnOf(reference: string | undefined): number | undefined {
  const letters = reference && /^[A-Z]+/.exec(reference)?.[0];
  return letters ? Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}
