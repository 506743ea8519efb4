// A file may be several tables, one below the other, each with a header of its own.

import type { Row } from '#core/files/tables/table.js';
import { COST_WORD, headerWords, LIMIT_WORD, matchHeaders, PRICE_WORD } from './headers.js';
import { LIST_HEADERS } from './list-headers.js';
import { readNumber } from './numbers.js';
import { saysYes } from './yes-or-no.js';

/** The columns that are read, as the first header had them. */
export interface FirstHeader {
  fields: string[];
  /** In lower case. */
  titles: string[];
  /** Whether a later header may have its columns in another order. */
  isList: boolean;
}

/**
 * A row with these fields' headers as its values is a header row. The name is left out, since a product may be called
 * "Book".
 */
const HEADER_ONLY_FIELDS = ['sku', 'barcode', 'isbn', 'author', 'price', 'stock'];
/** "Price per bag" and "Unit cost (each)", but not "Price on request". */
const PRICE_HEADER = /^(\S+ )?\S+( (per|je|pro|par|por|al|za|за) .*| ?[/(].*)$/;

/** Whether a row is another header: it repeats the first one, or consists of known header names. */
export function isLaterHeader({ cells }: Row, { fields, titles, isList }: FirstHeader, places: number[]): boolean {
  // A fast path for nearly every row: a header has no numbers.
  if (places.some((place) => /^\s*'?[\d.,]+\s*$/.test(String(cells[place])))) return false;
  const texts = places.map((place) => String(cells[place] ?? '').trim());
  const price = texts[fields.indexOf('price')] ?? '';
  if (readNumber(price, '.') ?? readNumber(price, ',')) return false;
  const filled = texts.filter(Boolean);
  const same = fields.filter((_, slot) => texts[slot] && texts[slot].toLowerCase() === titles[slot]);
  if (same.length >= Math.min(2, places.length) && same.length >= filled.length / 3) return true;
  if (same.includes('price') || (same.includes('sku') && /^\p{L}/u.test(price))) return true;
  if (price && isPriceHeader(price, same.includes('name'))) return true;
  if (!isList || filled.length < 2 || filled.filter((text) => /\d\d/.test(text)).length > filled.length / 3)
    return false;
  const known = matchHeaders(filled, LIST_HEADERS);
  // "In stock" is a value as often as a header.
  const telling = [...known].some(([field, index]) => HEADER_ONLY_FIELDS.includes(field) && !saysYes(filled[index]));
  return telling && known.size >= Math.max(2, filled.length / 2);
}

function isPriceHeader(text: string, hasSameName: boolean): boolean {
  const words = headerWords(text);
  if (!PRICE_WORD.test(words) && !COST_WORD.test(words)) return false;
  return hasSameName || PRICE_HEADER.test(words) || matchHeaders([text], LIST_HEADERS).has('price');
}

/** Where each field stands below a later header, or -1. */
export function placesBelow(texts: string[], { fields, titles, isList }: FirstHeader, places: number[]): number[] {
  const anew = isList ? matchHeaders(texts, LIST_HEADERS) : new Map<string, number>();
  // The first header's words go before a new guess, which would undo the user's choice of columns.
  const kept = titles.map((title) => texts.findIndex((text) => text && text.toLowerCase() === title));
  const moved = fields.map((field, slot) => {
    const [place = -1, guess = -1] = [kept[slot], anew.get(field)];
    return place >= 0 || kept.includes(guess) ? place : guess;
  });
  return places.map((place, slot) => {
    const [to = -1, words] = [moved[slot], headerWords(texts[place] ?? '')];
    if (to >= 0) return to;
    return moved.includes(place) || COST_WORD.test(words) || LIMIT_WORD.test(words) ? -1 : place;
  });
}
