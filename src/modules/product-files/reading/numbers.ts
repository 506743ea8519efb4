import type { Cell } from '#core/files/tables/table.js';

export type DecimalMark = '.' | ',';

const CURRENCIES = Intl.supportedValuesOf('currency').join('|');
const UNIT = String.raw`(?:[a-z]{0,2}\p{Sc}|${CURRENCIES}|euros?|dollars?|pesos?|руб(?:л[ьяей]+)?|грн|тг|р|lei|лв|ft|f?cfa|dhs?|bs|rp|rm|s/|zł|kč|kr|s?fr|rs|tl|шт|pcs?|pieces?|units?|ea|stk?|stück|pièces?|unités?|uds?|unidades)\.?`;
const AROUND = new RegExp(
  String.raw`^(-?)\s*(?:${UNIT})?\s*(.*?)(?:[.,][-–—]+)?\s*(?:${UNIT})?(?:\s*(?:ttc|ht|\*))?$`,
  'isu',
);
const shape = (decimal: string, group: string): RegExp =>
  // Groups of three, or India's groups of two.
  new RegExp(
    String.raw`^[+-]?(?=.*\d)(\d*|[1-9]\d{0,2}([${group} '’]\d{3})+|[1-9]\d?(${group}\d\d)+${group}\d{3})(${decimal}\d*)?$`,
  );
const SHAPES = { '.': shape('\\.', ','), ',': shape(',', '\\.') };

/** The cell as plain digits with a point, if it is one number when `mark` is the decimal mark. */
export function readNumber(cell: Cell, mark: DecimalMark): string | undefined {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell.toFixed(8) : undefined;
  if (/^\d+$/.test(cell)) return cell;
  if (cell.length > 50) return undefined;
  const [, sign = '', digits = ''] =
    AROUND.exec(
      cell
        .normalize('NFKC')
        .replace(/^'/, '')
        .replace(/^[−–]/, '-')
        .trim()
        .replace(/^(\d+)€(\d\d)$/, `$1${mark}$2`),
    ) ?? [];
  const [mantissa = '', exponent] = (sign + digits).split(/e(?=[+-]?\d{1,2}$)/i);
  if (!SHAPES[mark].test(mantissa)) return undefined;
  const plain = mantissa.replace(mark === '.' ? /[+, '’]/g : /[+. '’]/g, '').replace(',', '.');
  return exponent === undefined ? plain : Number(`${plain}e${exponent}`).toFixed(8);
}

export interface Evidence {
  /** The mark that the cells show, if they do. */
  mark?: DecimalMark;
  /** The index of the first cell whose value depends on the mark. */
  ambiguousIndex?: number;
  /** Cells show both marks, and neither clearly wins. */
  mixed: boolean;
}

/** Detects a column's decimal mark. 12,50 decides it; 1,250 is ambiguous. */
export function evidenceOf(cells: Cell[]): Evidence {
  const votes = { '.': 0, ',': 0 };
  const seen = new Map<string, [string | undefined, string | undefined]>();
  let ambiguousIndex: number | undefined;
  cells.forEach((cell, index) => {
    if (typeof cell === 'number' || !/[.,]/.test(cell)) return;
    const [point, comma] = seen.get(cell) ?? [readNumber(cell, '.'), readNumber(cell, ',')];
    seen.set(cell, [point, comma]);
    if (point !== comma) ambiguousIndex ??= index;
    if ((point === undefined) !== (comma === undefined)) votes[point === undefined ? ',' : '.']++;
  });
  const [most, least] = [Math.max(votes['.'], votes[',']), Math.min(votes['.'], votes[','])];
  const mixed = least > 0 && most < least * 2;
  return { mark: most === 0 || mixed ? undefined : votes['.'] === most ? '.' : ',', ambiguousIndex, mixed };
}

/** Plain digits as minor units, rounded half up without a float. */
export function toMinorUnits(plain: string, digits: number): { amount: number; rounded: boolean } {
  const [whole = '', fraction = ''] = plain.replace('-', '').split('.');
  const size = Number(whole + fraction.padEnd(digits, '0').slice(0, digits)) + Number((fraction[digits] ?? '0') >= '5');
  return { amount: plain.startsWith('-') && size > 0 ? -size : size, rounded: /[1-9]/.test(fraction.slice(digits)) };
}
