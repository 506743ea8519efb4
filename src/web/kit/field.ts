import { fault, invalid } from '#core/common/common.errors.js';
import type { FieldError } from '#core/common/domain-error.js';
import { toDecimal } from '#core/common/money.js';
import { type Format, inWords } from './format.js';

export type Choice = string | [value: string, label: string];

/**
 * One control of a form. Its name is that of the DTO's field, which has the rules.
 *
 * @example
 * ```ts
 * const fields: FormField[] = [{ name: 'title' }, { name: 'fee', kind: 'money', blank: 'null' }];
 * ```
 */
export interface Field {
  name: string;
  /** By default the name, in words. */
  label?: string;
  /** By default `text`. `money` gives minor units, `list` splits at commas, and `pairs` reads `name: value` lines. */
  kind?: keyof typeof KINDS;
  /** Help text below the control. */
  hint?: string;
  /** What a blank sends: `null`, nothing at all, or its kind's empty value. Without this, the field is required. */
  blank?: 'null' | 'omit' | 'empty';
  /** For `select` and `checkboxes`: values, or pairs of a value and its label. */
  choices?: readonly Choice[];
  /** The HTML attribute. By default `off`. */
  autocomplete?: string;
  /** The HTML attribute, for a `file`. */
  accept?: string;
  /** Shares its row with the next field. */
  halfWidth?: boolean;
  /** Leaves the label to screen readers, as in a table whose heading names the column. */
  hideLabel?: boolean;
  /** Lets a `file` field take several files. */
  multiple?: boolean;
  /** A button beside the control. It shows the page again with all that was typed, and saves nothing. */
  draftButton?: string;
}

/** The texts of a form's controls, by name. */
export type FormInput = Record<string, string[] | undefined>;

export interface Kind {
  show: (value: never, format: Format) => string[];
  /** Returns `undefined` for text that it cannot parse. The user then sees `errorMessage`. */
  read: (texts: string[], format: Format) => unknown;
  errorMessage?: string;
}

const text: Kind = { show: (value: string | number) => [String(value)], read: ([typed = '']) => typed };
const numeric = (pattern: RegExp, errorMessage: string): Kind => ({
  ...text,
  read: ([typed = '']) => (pattern.test(typed.trim()) ? Number(typed.replace(',', '.')) : undefined),
  errorMessage,
});
const partsOf = (typed: string, separator: RegExp): string[] =>
  typed
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);

const KINDS = {
  text,
  email: text,
  date: text,
  select: text,
  hidden: text,
  password: { ...text, show: () => [] },
  file: { show: () => [], read: () => undefined },
  textarea: { ...text, read: ([typed = '']) => typed.replaceAll('\r\n', '\n') },
  integer: numeric(/^[+-]?\d+$/, 'must be a whole number'),
  decimal: numeric(/^[+-]?\d*[.,]?\d+$/, 'must be a number such as 7.5'),
  money: {
    show: (value: number, format) => [toDecimal(value, format.currency)],
    read: ([typed = ''], format) => format.readMoney(typed),
    errorMessage: 'must be an amount such as 1299 or 1,299.00, with no more decimals than the currency has',
  },
  time: {
    show: (value: Date, format) => [format.typedTime(value)],
    read: ([typed = ''], format) => format.readTime(typed),
    errorMessage: "must be a day and a time that the store's clocks show",
  },
  checkbox: { show: (value: boolean) => (value ? ['on'] : []), read: (typed) => typed.length > 0 },
  checkboxes: { show: (values: string[]) => values, read: (typed) => typed },
  list: { show: (values: string[]) => [values.join(', ')], read: ([typed = '']) => partsOf(typed, /,/) },
  pairs: {
    show: (map: Record<string, string>) => [
      Object.entries(map)
        .map((pair) => pair.join(': '))
        .join('\n'),
    ],
    read: ([typed = '']) => {
      const pairs = partsOf(typed, /\n/).map((line) => /^(.+?)\s*:\s*(.+)$/.exec(line)?.slice(1));
      return pairs.every((pair) => pair !== undefined) ? (Object.fromEntries(pairs) as object) : undefined;
    },
    errorMessage: 'must have a name, a colon and a value on each line',
  },
} satisfies Record<string, Kind>;

export const labelOf = ({ name, label }: Field): string => label ?? inWords(name);

export const isRequired = ({ kind, blank }: Field): boolean => !blank && kind !== 'checkbox' && kind !== 'checkboxes';

export function shown({ kind = 'text' }: Field, value: unknown, format: Format): string[] {
  return value === undefined || value === null ? [] : (KINDS[kind] as Kind).show(value as never, format);
}

/** Parses what was typed into values, which the DTO then validates. */
export function readFields(fields: Field[], typed: FormInput, format: Format): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  const faults: FieldError[] = [];
  for (const field of fields.filter(({ kind }) => kind !== 'file')) {
    const { name, blank } = field;
    const kind: Kind = KINDS[field.kind ?? 'text'];
    const texts = typed[name] ?? [];
    const empty = field.kind === 'password' ? !texts[0] : !texts.join('').trim();
    if (empty && isRequired(field)) faults.push(fault(name, 'required', 'is required'));
    else if (empty && blank === 'null') values[name] = null;
    else if (!(empty && blank === 'omit') && (values[name] = kind.read(texts, format)) === undefined)
      faults.push(fault(name, 'invalid_format', kind.errorMessage ?? 'cannot be read'));
  }
  if (faults.length > 0) throw invalid(...faults);
  return values;
}
