import { headerKey } from '../reading/headers.js';
import { readNumber, toMinorUnits } from '../reading/numbers.js';
import type { Line } from '../reading/read-lines.js';
import { Sheet } from '../reading/sheet.js';
import { Values } from '../reading/values.js';
import { saysShown } from '../reading/yes-or-no.js';

/**
 * One row of an imported file, read by field. A method gives `null` for a blank cell, and `undefined` if the file has
 * no such column. What it cannot read gives a warning.
 */
export class FileRow {
  constructor(
    readonly line: Line,
    private readonly sheet: Sheet,
    private readonly values: Values,
  ) {}

  /** Whether the store's prices include tax, for a file that has both kinds. */
  get pricesIncludeTax(): boolean {
    return this.values.context.pricesIncludeTax;
  }

  /** The field's header in this file. */
  header(field: string): string | null {
    return this.sheet.header(field);
  }

  /** One trimmed line. */
  text(field: string): string | null | undefined {
    return this.sheet.text(this.line, field);
  }

  /** A cell that holds one of a few fixed words, in lower case and without spaces or punctuation. */
  keyword(field: string): string | undefined {
    const text = this.text(field);
    return text ? headerKey(text.slice(0, 60)) : undefined;
  }

  /** The filled parts of a cell. */
  list(field: string, separator: string | RegExp): string[] | undefined {
    const text = this.text(field);
    return text === undefined
      ? undefined
      : (text ?? '')
          .split(separator)
          .map((part) => part.trim())
          .filter(Boolean);
  }

  /** What tells apart the columns of a field with `#` or `*`: 1 and 2 for `image.1` and `image.2`. */
  partsOf(field: string): string[] {
    return this.sheet.partsOf(field);
  }

  /** The filled cells of all the columns of such a field. */
  texts(field: string): string[] {
    return this.partsOf(field).flatMap((part) => this.text(`${field}.${part}`) ?? []);
  }

  /** A price in minor units. */
  money(field: string): number | null | undefined {
    const text = this.text(field);
    return text === null ? null : this.values.money(this.line, field);
  }

  /** A number that may be negative. `text` is the number where it is only a part of the cell. */
  number(field: string, text?: string): number | null | undefined {
    const digits =
      text === undefined
        ? this.sheet.number(this.line, field)
        : (readNumber(text, '.') ?? readNumber(text, ',') ?? 'NaN');
    if (digits === 'NaN') this.warn(field, 'The cell is not a number.');
    return typeof digits === 'string' ? Number(digits) : digits;
  }

  /** A number of the currency's units in minor units. NaN stays NaN, and leaves a variant without a price. */
  toMinor(units: number): number {
    return toMinorUnits(units.toFixed(8), this.values.digits).amount;
  }

  /** Whole units. "In stock" is `null`, and "out of stock" 0. */
  quantity(field: string): number | null | undefined {
    return this.values.stock(this.line, field);
  }

  /** Yes, true, visible and the like. Blank is `undefined`, and an unknown word is no. */
  flag(field: string): boolean | undefined {
    const text = this.text(field);
    const answer = saysShown(text?.replace(/^'/, ''));
    if (text && answer === undefined) this.warn(field, 'The cell says neither yes nor no, and was read as no.');
    return text ? (answer ?? false) : undefined;
  }

  /** Whether today lies between the fields `saleStarts` and `saleEnds`. */
  isSaleOn(): boolean {
    return this.values.saleDates.isOn(this.line);
  }

  warn(field: string, message: string): void {
    this.sheet.warn(this.line, field, message);
  }

  /** A warning about the whole file, which is listed once. */
  warnOnce(field: string, message: string): void {
    this.sheet.warnOnce(field, message);
  }
}
