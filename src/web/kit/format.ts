import type { DomainError, FieldError } from '#core/common/domain-error.js';
import { minorDigits, toDecimal } from '#core/common/money.js';
import { formatTime } from '#core/common/time.js';
import type { StoreSettings } from '#core/config/store-settings.js';
import { fillIn, type TextValues } from '#core/theme/dictionary.js';
import type { Theme } from '#core/theme/theme.js';
import { readNumber, toMinorUnits } from '#modules/product-files/reading/numbers.js';

const FAULTS: Record<string, string | undefined> = {
  required: '{field} is required.',
  too_short: '{field} is too short.',
  too_long: '{field} is too long.',
  too_common: '{field} is one of the most common passwords.',
};

/** Formats and parses amounts and times in the store's currency and time zone. With a theme, it speaks the store's language. */
export class Format {
  readonly currency: string;
  readonly timeZone: string;
  private readonly digits: number;
  private readonly amounts: Intl.NumberFormat;
  private readonly times: Intl.DateTimeFormat;

  private readonly language: string;

  constructor(
    { currency, timeZone }: Pick<StoreSettings, 'currency' | 'timeZone'>,
    private readonly theme?: Theme,
  ) {
    const language = (this.language = theme?.locale.language ?? 'en');
    this.currency = currency;
    this.timeZone = timeZone;
    this.digits = minorDigits(currency);
    const digits = { minimumFractionDigits: this.digits, maximumFractionDigits: this.digits };
    this.amounts = new Intl.NumberFormat(language, { style: 'currency', currency, ...digits });
    this.times = new Intl.DateTimeFormat(language === 'en' ? 'en-GB' : language, {
      dateStyle: 'medium',
      timeStyle: 'short',
      timeZone,
    });
  }

  /** An English text in the page's language, with each `{name}` filled in. */
  text(english: string, values: TextValues = {}): string {
    return this.theme ? this.theme.text(english, values) : fillIn(english, values);
  }

  /** An error's message. Where that has no translation, the general one of its kind serves, if that has. */
  error({ message, kind }: Pick<DomainError, 'message' | 'kind'>): string {
    const [own, general] = [this.text(message), this.text(kind.summary)];
    return own === message && general !== kind.summary ? general : own;
  }

  /** What is wrong with a field, under its label. */
  fault({ field, code, message }: FieldError, label: string): string {
    if (!message.startsWith(`${field} `)) return this.text(message);
    if (this.language === 'en') return label + message.slice(field.length);
    return this.text(FAULTS[code] ?? '{field} is not valid.', { field: label });
  }

  money(minorUnits: number | null): string {
    return minorUnits === null ? '–' : this.amounts.format(toDecimal(minorUnits, this.currency) as `${number}`);
  }

  time(time: Date | string | null): string {
    return time === null ? '–' : this.times.format(new Date(time));
  }

  /** Returns `undefined` where it would have to guess or round: 19.999 may be a typo, or twenty thousand. */
  readMoney(text: string): number | undefined {
    const [point, comma] = [readNumber(text, '.'), readNumber(text, ',')];
    const fits = (plain: string | undefined): plain is string =>
      plain !== undefined && (plain.split('.')[1]?.length ?? 0) <= this.digits;
    if (fits(point) && fits(comma) && text.includes(',') && Number(point) !== Number(comma)) return undefined;
    const plain = point ?? comma;
    return fits(plain) ? toMinorUnits(plain, this.digits).amount : undefined;
  }

  /** Parses the value of a datetime-local control, in the store's time zone. */
  readTime(text: string): string | undefined {
    const wall = /^[1-9]\d{3}-\d\d-\d\dT\d\d:\d\d$/.test(text) ? Date.parse(`${text}Z`) : NaN;
    if (Number.isNaN(wall)) return undefined;
    const offsetAt = (time: number): number => Date.parse(`${this.typedTime(new Date(time))}Z`) - time;
    const time = new Date(wall - offsetAt(wall - offsetAt(wall)));
    // A time in the hour that daylight saving skips does not survive the round trip, and is refused.
    return this.typedTime(time) === text ? time.toISOString() : undefined;
  }

  typedTime(time: Date | string): string {
    return formatTime(time, this.timeZone).replace(' ', 'T');
  }
}

/** "order_cancelled" and "compareAtPrice" as words. */
export function inWords(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
