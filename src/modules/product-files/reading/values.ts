import { truncate } from '#core/common/fold.js';
import { minorDigits } from '#core/common/money.js';
import { looksLikeHtml, safeHtml } from '#core/common/safe-html.js';

import { isBlank } from '#core/validation/fields.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { MAX_TAG, MAX_TAGS } from '#core/validation/list-fields.js';
import { MAX_IMAGE_URL } from '#modules/catalog/images/images.dto.js';
import { compactIsbn, toIsbn13 } from '#modules/catalog/products/isbn.js';
import { MAX_AUTHOR, MAX_DESCRIPTION } from '#modules/catalog/products/products.dto.js';
import { MAX_STOCK } from '#modules/catalog/stock/stock.dto.js';
import type { ImportOptions } from '../import-options.dto.js';
import { CustomCells } from './custom-cells.js';
import { dayComesFirst, readDate } from './dates.js';
import type { Draft, DraftVariant } from './draft.js';
import { toMinorUnits } from './numbers.js';
import type { Line } from './read-lines.js';
import type { ReadingContext } from './reading-context.js';
import { SaleDates } from './sale-dates.js';
import { Sheet } from './sheet.js';
import { gramsOf } from './weights.js';
import { saysNo, saysSoldOut, saysYes } from './yes-or-no.js';

const PLACEHOLDER = /^([-–—?]+|#?n\/a|null)$/i;
const SCIENTIFIC = /^\d([.,]\d+)?e\+\d\d?$|^\d[.,]\d+e\d\d$/i;

/** Turns cells into the catalogue's values. What it cannot read it leaves empty, with a warning. */
export class Values {
  readonly custom: CustomCells;
  readonly saleDates: SaleDates;
  readonly digits: number;
  private readonly dayFirst: boolean | undefined;

  constructor(
    private readonly sheet: Sheet,
    readonly context: ReadingContext,
    private readonly options: ImportOptions,
  ) {
    this.digits = minorDigits(context.currency);
    this.custom = new CustomCells(sheet, context.customFields, this.digits);
    this.saleDates = new SaleDates(sheet, context.today);
    this.dayFirst = dayComesFirst(sheet.column('publishedOn'));
  }

  money(line: Line, field: string): number | null | undefined {
    const plain = this.sheet.number(line, field);
    if (plain === null && field === 'price') this.sheet.warn(line, field, 'There is no price, so it is not for sale.');
    if (plain === null || plain === undefined) return plain;
    const { amount, rounded } = toMinorUnits(plain, this.digits);
    if (!(amount >= 0 && amount <= MAX_MONEY)) return this.refuse(line, field, 'is not a price');
    if (rounded)
      this.sheet.warn(
        line,
        field,
        `${this.quote(line, field)} was rounded to the ${this.digits} decimals of ${this.context.currency}.`,
      );
    return amount;
  }

  /** The price to pay today. During a sale the regular one is the compare-at price. A sale price of 0 is none. */
  prices(line: Line): Pick<DraftVariant, 'price' | 'compareAtPrice'> {
    const given = this.money(line, 'salePrice');
    const isFree = given === 0 && this.sheet.layout.format === 'woocommerce';
    const sale = typeof given === 'number' && (given > 0 || isFree) && this.saleDates.isOn(line) ? given : undefined;
    const regular = sale !== undefined && !this.sheet.text(line, 'price') ? null : this.money(line, 'price');
    if (sale !== undefined && sale < (regular ?? Infinity)) return { price: sale, compareAtPrice: regular };
    if (sale !== undefined && sale !== regular)
      this.sheet.warn(line, 'salePrice', 'The sale price is above the regular one, which was taken.');
    const former = this.money(line, 'compareAtPrice');
    return { price: regular, compareAtPrice: former === undefined && given !== undefined ? null : former };
  }

  grams(line: Line): number | null | undefined {
    return gramsOf(this.sheet, line, this.options.weightUnit);
  }

  stock(line: Line, field = 'stock'): number | null | undefined {
    if (this.sheet.isUnreadable(line, field)) return undefined;
    const soldOut = this.sheet.text(line, 'soldOut');
    if (saysYes(soldOut) || saysSoldOut(soldOut)) return 0;
    const plain = this.sheet.number(line, field);
    const text = plain === 'NaN' ? this.sheet.text(line, field) : null;
    if (plain === null || plain === undefined || text) {
      if (saysNo(text) || saysNo(this.sheet.text(line, 'inStock'))) return 0;
      if (line.overflows || this.sheet.isUnreadable(line, 'inStock')) return undefined;
      const hasFlag = this.sheet.has('inStock') || soldOut !== undefined;
      if (!text || saysYes(text)) return plain === undefined && !hasFlag ? undefined : null;
      // An unreadable cell must not switch off the tracking of a variant that has it.
      this.refuse(line, field, 'is not a quantity');
      return undefined;
    }
    const stock = Math.min(Math.max(Math.floor(Number(plain)) || 0, 0), MAX_STOCK);
    if (stock !== Number(plain)) this.sheet.warn(line, field, `${this.quote(line, field)} was read as ${stock}.`);
    return stock;
  }

  /** A SKU, a barcode or an ISBN, as written. */
  code(line: Line, field: string): string | null | undefined {
    const cell = this.sheet.cell(line, field);
    const text = this.sheet.text(line, field);
    if (!text || (this.sheet.own && typeof cell === 'string' && !SCIENTIFIC.test(cell))) return text;
    if (PLACEHOLDER.test(text)) return this.refuse(line, field, 'is not a code');
    const code = text
      .replace(/^'/, '')
      .replace(/^="(.*)"$/, '$1')
      .replace(/^(\d+)\.0$/, field === 'sku' ? '$&' : '$1')
      .trim();
    // A workbook keeps the digits that were left, as 9780000000000, and no more than 15 of any number.
    const lostDigits = SCIENTIFIC.test(code) || (typeof cell === 'number' && /^\d{6,}0{6}$|^\d{16}/.test(code));
    if (lostDigits) return this.refuse(line, field, 'has lost its digits in a spreadsheet');
    return Array.from(code).length > 255 ? this.refuse(line, field, 'is longer than 255 characters') : code || null;
  }

  sku(line: Line): string | null | undefined {
    if (this.sheet.text(line, 'sku') === null && !this.sheet.own) this.sheet.warn(line, 'sku', 'There is no SKU.');
    return this.code(line, 'sku');
  }

  book(line: Line): Pick<Draft, 'author' | 'isbn' | 'publishedOn'> {
    const first = this.isbn(line, 'isbn');
    const isbn = first ?? (this.sheet.has('isbn13') ? this.isbn(line, 'isbn13') : first);
    return { author: this.sheet.text(line, 'author', MAX_AUTHOR), isbn, publishedOn: this.date(line, 'publishedOn') };
  }

  body(line: Line, text: string | undefined, format?: string | null): Pick<Draft, 'description' | 'descriptionFormat'> {
    if (text === undefined) return {};
    const whole = this.sheet.own ? text : text.replace(/\r\n?/g, '\n').trim();
    const isHtml = format ? format === 'html' : looksLikeHtml(whole);
    let description = isHtml ? safeHtml(whole) : whole;
    if (truncate(description, MAX_DESCRIPTION) !== description)
      this.sheet.warn(line, 'body', `The text was cut to ${MAX_DESCRIPTION} characters.`);
    // Closing the tags of what was cut makes it longer again.
    for (let keep = MAX_DESCRIPTION; truncate(description, MAX_DESCRIPTION) !== description; keep -= 5000) {
      description = isHtml ? safeHtml(truncate(description, keep)) : truncate(description, keep);
    }
    return { description, descriptionFormat: isHtml ? 'html' : 'text' };
  }

  tags(line: Line, text = this.sheet.text(line, 'tags')): string[] | undefined {
    if (text === undefined) return undefined;
    const given = (this.sheet.own ? (text ?? '') : (text ?? '').replaceAll('\\,', ' '))
      .split(',')
      .map((tag) => tag.trim());
    const tags = [...new Set(given.filter((tag) => !isBlank(tag)))];
    const kept = tags.filter((tag) => truncate(tag, MAX_TAG) === tag).slice(0, MAX_TAGS);
    if (kept.length < tags.length)
      this.sheet.warn(line, 'tags', `Only ${MAX_TAGS} tags of up to ${MAX_TAG} characters are kept.`);
    return kept;
  }

  imageUrls(line: Line, field = 'image'): string[] | undefined {
    const text = this.sheet.text(line, field);
    if (!text) return text === null ? [] : undefined;
    const given = this.sheet.layout.format === 'shopify' ? [text] : text.split(/[,;| ](?=https?:\/\/)/i);
    const urls = given.flatMap(
      (url) => this.webAddress(given.length > 1 ? url.replace(/[,;| ]{1,9}$/, '') : url) ?? [],
    );
    if (urls.length < given.length) this.refuse(line, field, 'is not a web address');
    return urls;
  }

  /** Only web addresses, so that none can run a script in a page that shows it. A file's name needs `imageBaseUrl`. */
  webAddress(text: string): string | undefined {
    const base = this.options.imageBaseUrl?.replace(/\/$/, '');
    const url = base && !/^[a-z]+:/i.test(text) ? `${base}/${text.replace(/^\//, '')}` : text;
    return /^https?:\/\//i.test(url) && url.length <= MAX_IMAGE_URL && URL.canParse(url) ? url : undefined;
  }

  private isbn(line: Line, field: string): string | null | undefined {
    const code = this.code(line, field);
    if (!code) return code === undefined ? undefined : null;
    const compact = compactIsbn(code).replace(/^ISBN(1[03]:|:)?/, '');
    // A spreadsheet drops leading zeros.
    return (
      toIsbn13(compact.length >= 7 ? compact.padStart(10, '0') : compact) ?? this.refuse(line, field, 'is not an ISBN')
    );
  }

  private date(line: Line, field: string): string | null | undefined {
    const [cell, text] = [this.sheet.cell(line, field), this.sheet.text(line, field)];
    if (!text) return text === undefined ? undefined : null;
    const date = readDate(typeof cell === 'number' ? cell : text, this.dayFirst);
    if (date?.length === 4 && /[/-]/.test(text))
      this.sheet.warn(line, field, 'Day and month cannot be told apart, so only the year was kept.');
    return date ?? this.refuse(line, field, 'is not a date');
  }

  private refuse(line: Line, field: string, reason: string): null {
    this.sheet.warn(line, field, `${this.quote(line, field)} ${reason}, and was left empty.`);
    return null;
  }

  private quote(line: Line, field: string): string {
    return `"${truncate(this.sheet.text(line, field) ?? '', 60)}"`;
  }
}

/** Options as the API would take them. */
export function optionsOf(pairs: [name: unknown, value: unknown][]): Record<string, string> {
  const fits = (text: unknown): text is string => typeof text === 'string' && !isBlank(text);
  const clean = (text: string): string => truncate(text.replaceAll('\0', '').toWellFormed(), 255);
  const options = pairs.flatMap(([name, value], index) =>
    fits(value)
      ? [[fits(name) && !(name in Object.prototype) ? clean(name) : `Option ${index + 1}`, clean(value)]]
      : [],
  );
  return Object.fromEntries(options.slice(0, 20)) as Record<string, string>;
}
