import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type Cell, MAX_ROWS, type Row, UnreadableFile } from '#core/files/tables/table.js';
import { showCode } from '#core/files/tables/xlsx-formats.js';
import { isLaterHeader, placesBelow } from './later-headers.js';
import { headersOf, unreadPlaces } from './layout.js';
import type { Table } from './open-table.js';
import type { Problems } from './problems.js';
import { totalLabelOf } from './totals.js';

/** A row below the header, with only the cells that are read, in the order of the layout's columns. */
export interface Line {
  row: number;
  /** An unreadable one is `undefined`. */
  cells: (Cell | undefined)[];
  /** It has more cells than the header, so a delimiter in some text may have moved its numbers. */
  overflows?: boolean;
}

export interface Lines {
  lines: Line[];
  /** What later headers and a workbook's number formats say of a field, each once. It may name a currency. */
  labels: { row: number; field: string; text: string }[];
  /** Of a plain list: the first different values of each unread column. */
  unreadTexts: Map<number, Set<string>>;
}

/** The fields whose numbers are taken as a workbook shows them. */
const CODE_FIELD = /^(name|handle|id|parent|number|barcode|isbn.*|.*sku.*|.*postalCode|.*phone)$/i;
/** A spreadsheet's errors, as it writes them into a text file. */
const ERROR_TEXT = /^#(N\/A|NV|(REF|VALUE|DIV\/0|NUM|NULL|SPILL|CALC|WERT|BEZUG|VALEUR|ЗНАЧ|ССЫЛКА)!|NAME\?|Н\/Д)$/;
const KEPT_TEXTS = 40;
const MAX_LABELS = 1000;

const isFilled = (cell: Cell): boolean => typeof cell === 'number' || cell.trim() !== '';

/** A rule or a fence is no row. */
const saysSomething = (cell: Cell): boolean => typeof cell === 'number' || /[^\s`=~_*-]/.test(cell);

export async function readLines(table: Table, problems: Problems, report: (done: number) => void): Promise<Lines> {
  const reader = new LineReader(table, problems);
  if (table.note) problems.warn(null, null, table.note);
  let seen = 0;
  for await (const row of table.rows) {
    if (++seen % 500 === 0)
      await yieldToEventLoop().then(() => {
        report(row.progress);
      });
    if (row.number > table.layout.header.number && (row.unreadable || row.cells.some(saysSomething))) reader.add(row);
    if (seen > 2 ** 21 || reader.lines.length > MAX_ROWS)
      throw new UnreadableFile(`The file has more than ${MAX_ROWS} rows. Import it in parts.`);
  }
  return { lines: reader.lines, labels: [...reader.labels.values()], unreadTexts: reader.unreadTexts };
}

class LineReader {
  readonly lines: Line[] = [];
  readonly labels = new Map<string, Lines['labels'][number]>();
  readonly unreadTexts: Lines['unreadTexts'];
  readonly fields: string[];
  readonly titles: string[];
  readonly isList: boolean;
  private places: number[];
  private headers: string[];

  constructor(
    private readonly table: Table,
    private readonly problems: Problems,
  ) {
    const { layout } = table;
    this.fields = [...layout.columns.keys()];
    this.places = [...layout.columns.values()];
    this.headers = layout.headers;
    this.titles = this.places.map((place) => layout.headers[place]?.toLowerCase() ?? '');
    this.isList = layout.format === 'list' || layout.format === 'update';
    this.unreadTexts = new Map(layout.format === 'list' ? unreadPlaces(layout).map((place) => [place, new Set()]) : []);
  }

  add(row: Row): void {
    const { layout, encoding } = this.table;
    if (isLaterHeader(row, this, this.places)) this.startTable(row);
    else if (layout.format !== 'list' && this.isTotal(row))
      this.problems.warn(row.number, null, 'A totals row was skipped.');
    else {
      const overflows =
        encoding !== null && row.cells.slice(Math.max(this.headers.length, layout.headers.length)).some(isFilled);
      if (overflows)
        this.problems.warn(row.number, null, 'The row has more cells than the header, so its numbers were left empty.');
      this.lines.push({
        row: row.number,
        cells: this.fields.map((field, slot) => this.cellOf(row, field, slot)),
        overflows,
      });
      if (this.headers === layout.headers) this.keepUnread(row);
    }
  }

  private startTable(row: Row): void {
    this.problems.warn(row.number, null, 'The row repeats the header, and was skipped.');
    this.headers = headersOf(row);
    this.places = placesBelow(this.headers, this, this.places);
    this.fields.forEach((field, slot) => {
      this.addLabel(row, field, this.headers[this.places[slot] ?? -1]);
    });
  }

  /** A product may have the handle "total", and further rows that hold only numbers. */
  private isTotal(row: Row): boolean {
    const label = totalLabelOf(row.cells);
    const isOwnExport = this.fields.includes('bodyFormat') && label === label?.toLowerCase();
    return label !== undefined && !isOwnExport && label !== this.lines.at(-1)?.cells[this.fields.indexOf('handle')];
  }

  private cellOf(row: Row, field: string, slot: number): Cell | undefined {
    const place = this.places[slot] ?? -1;
    const cell = row.cells[place] ?? '';
    const isError =
      typeof cell === 'string' && cell.startsWith('#') && ERROR_TEXT.test(cell) && !this.fields.includes('bodyFormat');
    const fault = isError ? `the error ${cell}` : row.unreadable?.get(place);
    if (fault && !field.startsWith('?')) {
      this.problems.warn(
        row.number,
        this.table.layout.headers[place] ?? null,
        `The cell holds ${fault}, and was not read.`,
      );
      return undefined;
    }
    const format = row.formats?.get(place);
    if (!format || typeof cell !== 'number') return cell;
    this.addLabel(row, field, format.label);
    return (CODE_FIELD.test(field) ? showCode(cell, format) : undefined) ?? cell;
  }

  private addLabel({ number }: Row, field: string, text: string | undefined): void {
    if (text && this.labels.size < MAX_LABELS && !this.labels.has(`${field} ${text}`))
      this.labels.set(`${field} ${text}`, { row: number, field, text });
  }

  private keepUnread({ cells }: Row): void {
    for (const [place, texts] of this.unreadTexts) {
      const text =
        texts.size < KEPT_TEXTS &&
        String(cells[place] ?? '')
          .trim()
          .replace(/^'/, '');
      if (text) texts.add(text.slice(0, 60));
    }
  }
}
