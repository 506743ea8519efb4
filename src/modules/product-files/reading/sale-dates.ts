import type { Cell } from '#core/files/tables/table.js';
import { dayComesFirstIn, readMoment } from './dates.js';
import type { Line } from './read-lines.js';
import { Sheet } from './sheet.js';

/** Judges a sale price by its first and its last day. */
export class SaleDates {
  private readonly dayFirst: boolean | undefined;

  constructor(
    private readonly sheet: Sheet,
    private readonly today: string,
  ) {
    this.dayFirst = dayComesFirstIn([...sheet.column('saleStarts'), ...sheet.column('saleEnds')]);
  }

  /** Whether the row's sale is on today. A price here has no dates, so one that will start or end gives a warning. */
  isOn(line: Line): boolean {
    const { sheet, today } = this;
    const range = sheet.text(line, 'saleDates')?.split(/(?<=[\dZ])\/(?=\d{4}-)/) ?? [];
    const [starts, ends] = ['saleStarts', 'saleEnds'].map((field, index) =>
      sheet.isUnreadable(line, field) ? [] : this.daysOf(range[index] ?? sheet.cell(line, field)),
    );
    if (ends?.length && ends.every((day) => day < today)) return false;
    if (starts?.length && starts.every((day) => day > today)) {
      sheet.warn(
        line,
        'saleStarts',
        `The sale starts on ${starts.join(' or ')}, and was not imported. Make a price list for it.`,
      );
      return false;
    }
    const isClear = (days: string[] | undefined, holds: (day: string) => boolean): boolean =>
      !days || (days.length > 0 && days.every(holds));
    if (!isClear(starts, (day) => day <= today) || !isClear(ends, (day) => day >= today)) {
      sheet.warn(
        line,
        'salePrice',
        "The sale's dates cannot be told, so the regular price was taken. Write them as 2027-03-01.",
      );
      return false;
    }
    if (ends)
      sheet.warn(
        line,
        'saleEnds',
        `The sale ends on ${ends.join(' or ')}. Its price stays until you change it or import again.`,
      );
    return true;
  }

  /** `undefined` for no date. */
  private daysOf(cell: Cell | undefined): string[] | undefined {
    if (cell === undefined || /^[\s'0:-]*$/.test(String(cell))) return undefined;
    const { days } = readMoment(cell);
    return days.length === 2 && this.dayFirst !== undefined ? days.slice(Number(this.dayFirst)).slice(0, 1) : days;
  }
}
