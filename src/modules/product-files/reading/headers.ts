import { fold } from '#core/common/fold.js';
import { HEADER_CODES } from './currencies.js';

/** The fields that `columns` may name. `body` is the description. */
export const FIELDS = [
  ...['name', 'sku', 'barcode', 'isbn', 'isbn13', 'author', 'publishedOn', 'price', 'compareAtPrice', 'salePrice'],
  ...['currency', 'stock', 'inStock', 'category', 'body', 'tags', 'image', 'status', 'hidden', 'soldOut'],
  ...['handle', 'published', 'type', 'id', 'parent'],
] as const;
export type Field = (typeof FIELDS)[number];

/** For each field, its known headers, separated by commas and best match first. */
export type Vocabulary = Record<string, string>;

/** A header without case, accents, spaces or punctuation. */
export function headerKey(header: string): string {
  return fold(header).replace(/[^\p{L}\p{N}]/gu, '');
}

/** A header's words, folded and with spaces between them, however they were joined. */
export function headerWords(header: string): string {
  return fold(header.slice(0, 100).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).replace(/[_.-]/g, ' ');
}

/** These four test what `headerWords` gives. */
export const PRICE_WORD =
  /price|preis|prix|precio|prezzo|prijs|preco|\bcen[ay]|fiyat|цен[аы]|\bpris|\bpret\b|hinta|\bpvp\b/;
export const COST_WORD =
  /\bcost|\bcusto\b|purchas|\bbuy|supplier|\bek(\b|preis)|einkauf|achat|compra|закуп|себест|acquisto|inkoop|kostprijs|zakup|nakup|\balis|maliyet/;
export const LIMIT_WORD =
  /\bmin(im|dest|\b)|\bmax(im|\b)|\bмин|\blow\b|re ?order|threshold|alert|safety|melde|seuil|umbral|soglia|kritik/;
export const OTHER_QUANTITY_WORD =
  /\bper\b|\bpack|\bbox|\bcase\b|carton|order|incoming|reserv|committed|\bsold\b(?! out)|bestell|verpack|\bvpe\b/;

/** What may follow a header without changing it: a note in brackets, a currency, a unit, or a small number. */
const SUFFIX = new RegExp(
  String.raw`\s*[([].*[)\]]\s*$|[\s,_/]+(in |en |em |в |w |v )?([a-z]{0,2}\p{Sc}|${HEADER_CODES.join('|').toLowerCase()}|euros?|zl|kc|tl|руб|грн|р|шт|pcs|stk|stuck|szt|ks)\.?\s*$|[\s_-]*(1|8|13)$`,
  'u',
);

const TAX_INCLUDED =
  /[\s,]+(in[ck]l?\.? ?(vat|tax|gst|mwst|ust|btw)|с ндс|con iva|com iva|iva inclu(ido|sa)|ttc|brutto|kdv dahil)\.?$/;
/** Notes in a header, such as "(wholesale)", that make its column a last resort. */
const LESSER_NOTE = /[([].*(wholesale|trade|dealer|опт|mayor|net\b|netto|\bht\b|excl|sin iva|без ндс)/;

/** A note can make a column something else: "Price (cost)" is not the price, nor "Stock (min)" the stock. */
function hasOtherNote(text: string): boolean {
  const [, before = '', note] = /^([^([]*)[([](.*)/.exec(text) ?? [];
  if (note === undefined) return false;
  const others = PRICE_WORD.test(before) ? /^\s*cents?\b/ : OTHER_QUANTITY_WORD;
  return [COST_WORD, LIMIT_WORD, others].some((word) => word.test(note));
}

export function bareKey(header: string): string {
  const text = header.length > 100 ? '' : fold(header);
  return hasOtherNote(text) ? '' : headerKey(text.replace(TAX_INCLUDED, '').replace(SUFFIX, ''));
}

const compiled = new Map<Vocabulary, [string, string[]][]>();

/** Maps fields to column indexes. Each column is used once, and those in `taken` not at all. */
export function matchHeaders(headers: string[], vocabulary: Vocabulary, taken: number[] = []): Map<string, number> {
  const known =
    compiled.get(vocabulary) ??
    Object.entries(vocabulary).map(([field, names]): [string, string[]] => [field, names.split(',').map(headerKey)]);
  compiled.set(vocabulary, known);
  const keys = headers.map((header) => (header.length > 100 ? '' : headerKey(header)));
  const bare = headers.map(bareKey);
  const better = bare.map((key, index) => (key && LESSER_NOTE.test(fold(headers[index] ?? '')) ? '' : key));

  const columns = new Map<string, number>();
  const used = new Set(taken);
  for (const [field, names] of known) {
    const free = (name: string, among: string[]): number =>
      among.findIndex((key, index) => key === name && !used.has(index));
    // "ISBN13" is a header of its own, not "ISBN" with a number.
    const index = names
      .flatMap((name) => [free(name, keys), ...(field === 'isbn' ? [] : [free(name, better), free(name, bare)])])
      .find((found) => found >= 0);
    if (index === undefined) continue;
    columns.set(field, index);
    used.add(index);
  }
  return columns;
}
