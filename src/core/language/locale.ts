import { addressLines, type PostalAddress } from '#core/common/address.js';
import { formatMoney, minorDigits, toDecimal } from '#core/common/money.js';
import { formatTime } from '#core/common/time.js';
import type { Language } from '#core/config/store-settings.js';

/** Writes money, numbers, dates and addresses as the readers of one language expect them. */
export class Locale {
  /** `en` alone would be American, with the month first. */
  private readonly tag: string;
  private readonly numberFormats = new Map<string, Intl.NumberFormat>();

  private readonly priceFormats = new Map<string, Intl.NumberFormat>();

  constructor(
    readonly language: Language,
    readonly timeZone: string,
  ) {
    this.tag = language === 'en' ? 'en-GB' : language;
  }

  /** "1234.50 EUR" in English, as everywhere else in the store, and "1.234,50 €" in German. */
  money(minorUnits: number, currency: string): string {
    if (this.language === 'en') return formatMoney(minorUnits, currency);
    return this.currencyFormat(currency, 0).format(toDecimal(minorUnits, currency) as `${number}`);
  }

  /** With the currency's sign, as on a price tag: "$1,234.50" in English. */
  price(minorUnits: number, currency: string): string {
    let format = this.priceFormats.get(currency);
    if (!format) {
      const digits = minorDigits(currency);
      const options = { currency, minimumFractionDigits: digits, maximumFractionDigits: digits };
      this.priceFormats.set(
        currency,
        (format = new Intl.NumberFormat(this.language, { style: 'currency', ...options })),
      );
    }
    return format.format(toDecimal(minorUnits, currency) as `${number}`);
  }

  /** The price of one of `quantity` units, with up to two more decimals where it needs them. */
  unitPrice(minorUnits: number, quantity: number, currency: string): string {
    if (minorUnits % quantity === 0) return this.money(minorUnits / quantity, currency);
    const digits = minorDigits(currency);
    const price = minorUnits / quantity / 10 ** digits;
    if (this.language === 'en') return `${price.toFixed(digits + 2)} ${currency}`;
    return this.currencyFormat(currency, 2).format(price);
  }

  percent(percent: number): string {
    return this.numberFormat({ style: 'unit', unit: 'percent', maximumFractionDigits: 4 }).format(percent);
  }

  /** "1 March 2027". */
  date(time: Date | string): string {
    return new Date(time).toLocaleDateString(this.tag, { dateStyle: 'long', timeZone: this.timeZone });
  }

  time(time: Date | string): string {
    const { language, timeZone } = this;
    if (language === 'en') return formatTime(time, timeZone);
    return new Date(time).toLocaleString(language, { dateStyle: 'long', timeStyle: 'short', timeZone });
  }

  /** "1 March 2027 at 09:30 CET". */
  timeWithZone(time: Date | string): string {
    const day = { day: 'numeric', month: 'long', year: 'numeric' } as const;
    const clock = { hour: '2-digit', minute: '2-digit', timeZoneName: 'short' } as const;
    return new Date(time).toLocaleString(this.tag, { ...day, ...clock, timeZone: this.timeZone });
  }

  /** In the layout of its country, whose name is translated. */
  address(address: PostalAddress): string[] {
    const country = new Intl.DisplayNames(this.language, { type: 'region' }).of(address.country);
    return addressLines(address).with(-1, country ?? address.country);
  }

  private currencyFormat(currency: string, moreDigits: number): Intl.NumberFormat {
    const digits = minorDigits(currency) + moreDigits;
    return this.numberFormat({
      style: 'currency',
      currency,
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });
  }

  private numberFormat(options: Intl.NumberFormatOptions): Intl.NumberFormat {
    const key = JSON.stringify(options);
    const format = this.numberFormats.get(key) ?? new Intl.NumberFormat(this.tag, options);
    this.numberFormats.set(key, format);
    return format;
  }
}
