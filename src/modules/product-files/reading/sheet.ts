import { truncate } from '#core/common/fold.js';
import { type Cell, UnreadableFile } from '#core/files/tables/table.js';
import { isBlank } from '#core/validation/fields.js';
import { decodeEntities } from './entities.js';
import type { Layout } from './layout.js';
import { type DecimalMark, type Evidence, evidenceOf, readNumber } from './numbers.js';
import { Problems } from './problems.js';
import type { Line, Lines } from './read-lines.js';

const NUMBER_FIELDS = ['price', 'salePrice', 'compareAtPrice', 'stock', 'exportedStock'];

/** The fields that shops keep as HTML, although they are plain text. */
const ENCODED_FIELD = /^(name|category|tags|brand|seo.*|option.*|itemName.*)$/;

/** A file's lines, read by field. Each reader gives `undefined` when the file has no such column, or the cell is unreadable. */
export class Sheet {
  readonly lines: Line[];
  readonly labels: Lines['labels'];
  readonly unreadTexts: Lines['unreadTexts'];
  /** Whether the file is our own export. Its texts are then taken exactly, less the leading apostrophe that we add. */
  readonly own: boolean;
  /** Whether even the headers start with an apostrophe. Every leading apostrophe is then an escape, and is removed. */
  private readonly escaped: boolean;
  private readonly slots: Map<string, number>;
  private readonly parts = new Map<string, string[]>();
  private readonly marks: Map<string, DecimalMark>;
  private readonly hasEntities: boolean;
  private readonly warnedOnce = new Set<string>();

  constructor(
    readonly layout: Layout,
    { lines, labels, unreadTexts }: Lines,
    private readonly problems: Problems,
    private readonly chosenMark: DecimalMark | undefined,
    /** The fields whose decimal mark must be clear. */
    private readonly numberFields = NUMBER_FIELDS,
  ) {
    [this.lines, this.labels, this.unreadTexts] = [lines, labels, unreadTexts];
    this.hasEntities = !['list', 'update', 'shopify'].includes(layout.format);
    this.slots = new Map([...layout.columns.keys()].map((field, slot) => [field, slot]));
    this.own = this.has('bodyFormat');
    this.escaped = layout.headers.every((header) => /^('.*[^'])?$/.test(header));
    this.marks = this.decideMarks(chosenMark);
  }

  has(field: string): boolean {
    return this.slots.has(field);
  }

  header(field: string): string | null {
    return this.layout.headers[this.layout.columns.get(field) ?? -1] ?? null;
  }

  cell(line: Line, field: string): Cell | undefined {
    const slot = this.slots.get(field);
    return slot === undefined ? undefined : line.cells[slot];
  }

  isUnreadable(line: Line, field: string): boolean {
    return this.has(field) && this.cell(line, field) === undefined;
  }

  /** What tells apart the columns of a repeated field: 1 and 2 for `image.1` and `image.2`. */
  partsOf(field: string): string[] {
    const known = this.parts.get(field);
    if (known) return known;
    const parts = [...this.slots.keys()]
      .flatMap((name) => (name.startsWith(`${field}.`) ? name.slice(field.length + 1) : []))
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    this.parts.set(field, parts);
    return parts;
  }

  column(field: string): Cell[] {
    return this.has(field) ? this.lines.map((line) => this.cell(line, field) ?? '') : [];
  }

  warn(line: Pick<Line, 'row'> | null, field: string, message: string): void {
    this.problems.warn(line?.row ?? null, this.header(field), message);
  }

  /** For what holds for a whole column. */
  warnOnce(field: string, message: string): void {
    if (!this.warnedOnce.has(message)) this.warn(null, field, message);
    this.warnedOnce.add(message);
  }

  /** The cell's text, without characters that PostgreSQL cannot store or an apostrophe that escapes a formula. */
  raw(line: Line, field: string): string | undefined {
    const cell = this.cell(line, field);
    if (cell === undefined || cell === '') return cell;
    if (typeof cell === 'string' && !/[^ -&(-~]/.test(cell)) return cell;
    const text = String(cell).replaceAll('\0', '').toWellFormed();
    if (this.own) return text.replace(/^'/, '');
    return text.replace(this.escaped ? /^'/ : /^\s*'(?=[=+\-@]|[\d.,]+$)/, '').normalize('NFC');
  }

  /** One trimmed line, or null for a blank. */
  text(line: Line, field: string, max = Infinity): string | null | undefined {
    const raw = this.raw(line, field);
    if (!raw) return raw === undefined ? undefined : null;
    const text = (this.hasEntities && ENCODED_FIELD.test(field) ? decodeEntities(raw) : raw)
      .replace(/\p{Cc}+/gu, ' ')
      .trim();
    if (isBlank(text)) return null;
    const cut = truncate(text, max).trimEnd();
    if (cut !== text) this.warn(line, field, `The text was cut to ${max} characters.`);
    return cut;
  }

  /** Plain digits with a point; null for a blank; NaN for anything but one number. */
  number(line: Line, field: string): string | null | undefined {
    const cell = this.cell(line, field);
    if (cell === undefined) return undefined;
    if (line.overflows || (typeof cell === 'string' && !cell.trim())) return null;
    return readNumber(cell, this.markOf(field)) ?? 'NaN';
  }

  /** A lesser column that does not show its mark has that of the first number field. */
  markOf(field: string): DecimalMark {
    const mark =
      this.marks.get(field) ??
      this.chosenMark ??
      evidenceOf(this.column(field)).mark ??
      this.marks.get(this.numberFields[0] ?? '') ??
      '.';
    this.marks.set(field, mark);
    return mark;
  }

  /** Decides each number column's decimal mark. An ambiguous column takes that of the others. */
  private decideMarks(chosen: DecimalMark | undefined): Map<string, DecimalMark> {
    const evidence = this.numberFields.map((field): [string, Evidence] => [
      field,
      chosen ? { mixed: false } : evidenceOf(this.column(field)),
    ]);
    const shown = [...new Set(evidence.flatMap(([, { mark }]) => mark ?? []))];
    const marks = evidence.map(([field, { mark = chosen, ambiguousIndex, mixed }]): [string, DecimalMark] => {
      const line = this.lines[ambiguousIndex ?? -1];
      if (mark || !line) return [field, mark ?? shown[0] ?? '.'];
      const cell = String(this.cell(line, field));
      if (!mixed && shown.length === 1) return [field, shown[0] ?? '.'];
      // The other platforms and this store write points, and never group digits.
      const writesPoints = !['list', 'update', 'woocommerce'].includes(this.layout.format);
      if (!mixed && writesPoints && !cell.includes(',')) return [field, '.'];
      throw new UnreadableFile(
        `The decimal mark of "${String(this.header(field))}" cannot be told: row ${line.row} has ${cell}. Give it as "decimalMark" (--decimal-mark).`,
      );
    });
    return new Map(marks);
  }
}
