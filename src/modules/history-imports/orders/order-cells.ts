import { minorDigits } from '#core/common/money.js';
import { zonedTime } from '#core/common/time.js';
import { UnreadableFile } from '#core/files/tables/table.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { dayComesFirstIn, readMoment } from '#modules/product-files/reading/dates.js';
import { readNumber, toMinorUnits } from '#modules/product-files/reading/numbers.js';
import type { Line } from '#modules/product-files/reading/read-lines.js';
import { Sheet } from '#modules/product-files/reading/sheet.js';
import type { HistoryOptions } from '../history-imports.dto.js';

const TIME_FIELDS = ['placedAt', 'paidAt', 'shippedAt'];

/** A cell without which its order would be wrong. The order is skipped. */
export class UnusableCell extends Error {
  constructor(
    readonly line: Line,
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

/** Reads the amounts and the times of a file of orders. */
export class OrderCells {
  private readonly digits: number;
  private readonly dayFirst: boolean | undefined;

  constructor(
    readonly sheet: Sheet,
    currency: string,
    private readonly timeZone: string,
    { dateOrder }: HistoryOptions,
  ) {
    this.digits = minorDigits(currency);
    this.dayFirst = dateOrder
      ? dateOrder === 'dmy'
      : dayComesFirstIn(TIME_FIELDS.flatMap((field) => sheet.column(field)));
  }

  /** `undefined` for a blank. `text` is the amount where it is only a part of the cell. Refunds may be written as negative. */
  money(line: Line, field: string, text?: string): number | undefined {
    const plain = text === undefined ? this.sheet.number(line, field) : (readNumber(text, '.') ?? 'NaN');
    if ((plain === null || plain === undefined) && !this.sheet.isUnreadable(line, field)) return undefined;
    const { amount } = toMinorUnits(plain ?? 'NaN', this.digits);
    const size = field.startsWith('refund') ? Math.abs(amount) : amount;
    if (!(size >= 0 && size <= MAX_MONEY)) throw new UnusableCell(line, field, 'The cell is not an amount');
    return size;
  }

  /** A time without an offset is on the store's clocks. */
  time(line: Line, field: string): string | undefined {
    if (!this.sheet.text(line, field)) return undefined;
    const { days, clock, offset } = readMoment(this.sheet.cell(line, field) ?? '');
    if (days.length === 2 && this.dayFirst === undefined)
      throw new UnreadableFile(
        `Day and month cannot be told apart in row ${line.row}. Give their order as "dateOrder" (--date-order).`,
      );
    const day = days[days.length === 2 && this.dayFirst ? 1 : 0] ?? '';
    const written = Date.parse(`${day}T${clock}${offset ?? 'Z'}`);
    if (!(written > 0 && written < Date.now() + 2 * 86_400_000))
      throw new UnusableCell(line, field, 'The cell is not a time in the past');
    return new Date(offset ? written : written - this.offsetAt(written - this.offsetAt(written))).toISOString();
  }

  private offsetAt(time: number): number {
    return this.timeZone === 'UTC' ? 0 : Date.parse(`${zonedTime(new Date(time), this.timeZone).slice(0, 23)}Z`) - time;
  }
}
