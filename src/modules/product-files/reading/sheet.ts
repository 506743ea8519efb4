import { truncate } from '#core/common/fold.js';
import { type Cell, UnreadableFile } from '#core/files/tables/table.js';
import { isBlank } from '#core/validation/fields.js';
import type { Layout } from './layout.js';
import { type DecimalMark, type Evidence, evidenceOf, readNumber } from './numbers.js';
import { Problems } from './problems.js';
import type { Line } from './read-lines.js';

const NUMBER_FIELDS = ['price', 'salePrice', 'compareAtPrice', 'stock', 'exportedStock'];

/** A file's lines, read by field. Each reader gives `undefined` when the file has no such column. */
export class Sheet {
  /** Whether the file is our own export. Its texts are then taken exactly, less the leading apostrophe that we add. */
  readonly own: boolean;
  /** Whether even the headers start with an apostrophe. Every leading apostrophe is then an escape, and is removed. */
  private readonly escaped: boolean;
  private readonly slots: Map<string, number>;
  private readonly marks: Map<string, DecimalMark>;

  constructor(
    readonly layout: Layout,
    readonly lines: Line[],
    private readonly problems: Problems,
    chosenMark: DecimalMark | undefined,
  ) {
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

  column(field: string): Cell[] {
    return this.has(field) ? this.lines.map((line) => this.cell(line, field) ?? '') : [];
  }

  warn(line: Line | null, field: string, message: string): void {
    this.problems.warn(line?.row ?? null, this.header(field), message);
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
    const text = this.raw(line, field)
      ?.replace(/\p{Cc}+/gu, ' ')
      .trim();
    if (text === undefined) return undefined;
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
    return readNumber(cell, this.marks.get(field) ?? this.marks.get('price') ?? '.') ?? 'NaN';
  }

  /** Decides each number column's decimal mark. An ambiguous column takes that of the others. */
  private decideMarks(chosen: DecimalMark | undefined): Map<string, DecimalMark> {
    const evidence = NUMBER_FIELDS.map((field): [string, Evidence] => [
      field,
      chosen ? { mixed: false } : evidenceOf(this.column(field)),
    ]);
    const shown = [...new Set(evidence.flatMap(([, { mark }]) => mark ?? []))];
    const marks = evidence.map(([field, { mark = chosen, ambiguousIndex, mixed }]): [string, DecimalMark] => {
      const line = this.lines[ambiguousIndex ?? -1];
      if (mark || !line) return [field, mark ?? '.'];
      const cell = String(this.cell(line, field));
      if (!mixed && shown.length === 1) return [field, shown[0] ?? '.'];
      // Shopify and this store write points, and never group digits.
      if (!mixed && this.layout.format === 'shopify' && !cell.includes(',')) return [field, '.'];
      throw new UnreadableFile(
        `The decimal mark of "${String(this.header(field))}" cannot be told: row ${line.row} has ${cell}. Give it as "decimalMark" (--decimal-mark).`,
      );
    });
    return new Map(marks);
  }
}
