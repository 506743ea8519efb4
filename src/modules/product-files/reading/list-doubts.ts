// Finds the signs that a plain list says more than was read of it.

import { truncate } from '#core/common/fold.js';
import { COST_WORD, headerWords, LIMIT_WORD, OTHER_QUANTITY_WORD, PRICE_WORD } from './headers.js';
import { type Choices, type Layout, printable, unreadPlaces } from './layout.js';
import { readNumber } from './numbers.js';
import type { Sheet } from './sheet.js';
import { saysHidden, saysInStock, saysShown, saysSoldOut } from './yes-or-no.js';

const SELLING_WORD = /\b(retail|rrp|msrp|uvp|vk|amount|tarif|rate|valor|importe|betrag)\b|стоимост/;
/** Columns of decimals that are no money. */
const MEASURE_WORD =
  /rating|score|star|weight|gewicht|poids|peso|вес|waga|\b(kg|g|lbs?|oz|cm|mm|ml|l|vat|tax|abv)\b|length|width|height|depth|size|volume|percent|%|version|discount|margin|mwst|steuer|bewertung|dewey/;
const STOCK_WORD =
  /stock|\bstok|invent|\bqty|quantit|quantidade|cantidad|on hand|availab|warehouse|\b(units|count|pieces|pcs|left|remaining|balance)$|bestand|lager|menge|existenc|остат|налич|колич|склад|giacenz|voorraad|aantal|estoque|magazyn|ilosc|\bstan\b|sklad|mnozstv|adet|miktar|saldo|varasto/;
const OTHER_COUNT =
  /(page|rating|review|book|word|view|vote|image|track)s? count|\b(weight|measure|size|business) units/;
const VISIBILITY_WORD =
  /visib|hidden|\bhide|publish(?!er|ing)|\b(in)?a[ck]tiv|enabled|disabled|status|online|\b(live|listed|show|display|draft|private|archived)\b|sichtbar|statut|estado|\bstato\b|статус|видим|актив|zichtbaar|actief|widocz|aktyw|viditel|aktif|durum/;
const OTHER_STATUS = /\b(tax|vat|condition|price|image|review|ingredient|size)/;
const CONDITION = /^(new|used|like new|very good|good|fair|refurbished|neu|gebraucht|neuf|nuevo|usado)$/i;
const GROUP_WORD =
  /^(handle|parent( product)?( (sku|id|code|name))?|item group id|(variant|variation) (of|group)|master (sku|id)|vaterartikel|hauptartikel)$/;
const OPTION_WORD =
  /\b(size|colou?r|options?|variants?|variations?|flavou?r|scent|grosse|farbe|variante|taille|couleur|talla|taglia|colore|maat|kleur|tamanho|cor|rozmiar|kolor|velikost|barva|beden|renk)\b|\boption\d|размер|цвет/;
const MAX_PROBES = 8;

interface Unread {
  header: string;
  words: string;
  /** Its first different values. */
  texts: string[];
}

/** Adds the unread columns that could make rows the variants of a product, so that their cells are kept. */
export function addVariantProbes(layout: Layout): void {
  const probes = unreadPlaces(layout).flatMap((place): [string, number][] => {
    const words = headerWords(layout.headers[place] ?? '');
    const kind = GROUP_WORD.test(words) ? 'group' : OPTION_WORD.test(words) && 'option';
    return kind ? [[`?${kind}.${place}`, place]] : [];
  });
  for (const [field, place] of probes.slice(0, MAX_PROBES)) layout.columns.set(field, place);
}

/** The reasons to keep a list's new products from going on sale. Choosing a field's column, or none, settles that field. */
export function doubtsOf(sheet: Sheet, choices: Choices): string[] {
  const unread = [...sheet.unreadTexts].map(([place, texts]): Unread => {
    const header = sheet.layout.headers[place] ?? '';
    return { header, words: headerWords(header), texts: [...texts] };
  });
  const doubt = (what: string, isSettled: boolean, holdsIt: (column: Unread) => boolean): string[] => {
    const column = isSettled ? undefined : unread.find((one) => one.texts.length > 0 && holdsIt(one));
    return column
      ? [`The column "${truncate(printable(column.header), 60)}" was not read, and may hold the ${what}.`]
      : [];
  };
  const isChosen = (...fields: string[]): boolean => fields.some((field) => field in choices);
  const isFlagRead = ['status', 'published', 'hidden'].some((field) => sheet.has(field));
  return [
    ...doubt('price', hasPrices(sheet) || isChosen('price', 'salePrice'), holdsPrice),
    ...doubt('stock', sheet.has('stock') || isChosen('stock'), holdsStock),
    ...doubt('visibility', isChosen('status', 'published', 'hidden'), (column) => holdsVisibility(column, isFlagRead)),
    ...variantDoubt(sheet),
  ];
}

const isNumber = (text: string): boolean => (readNumber(text, '.') ?? readNumber(text, ',')) !== undefined;
const mostly = (texts: string[], test: (text: string) => boolean): boolean =>
  texts.filter(test).length > texts.length / 2;

/** A column of zeros is not the price if another could be. */
function hasPrices(sheet: Sheet): boolean {
  return sheet.column('price').filter((cell) => /[1-9]/.test(String(cell))).length > sheet.lines.length / 10;
}

function holdsPrice({ words, texts }: Unread): boolean {
  if (COST_WORD.test(words) || !mostly(texts, isNumber)) return false;
  if (PRICE_WORD.test(words) || SELLING_WORD.test(words)) return true;
  return !MEASURE_WORD.test(words) && mostly(texts, (text) => /\p{Sc}|\d[.,]\d\d(?!\d)/u.test(text));
}

function holdsStock({ words, texts }: Unread): boolean {
  if (texts.some(saysSoldOut)) return true;
  if (
    !STOCK_WORD.test(words) ||
    [LIMIT_WORD, OTHER_QUANTITY_WORD, OTHER_COUNT, PRICE_WORD].some((word) => word.test(words))
  )
    return false;
  return mostly(texts, (text) => isNumber(text) || saysShown(text) !== undefined) && !texts.every(saysInStock);
}

/** Beside a flag that was read, another counts only if it could hide something. */
function holdsVisibility({ words, texts }: Unread, isFlagRead: boolean): boolean {
  if (texts.length > 8 || OTHER_STATUS.test(words)) return false;
  if (texts.some(saysHidden) && texts.some((text) => saysShown(text))) return true;
  if (!VISIBILITY_WORD.test(words) || mostly(texts, (text) => /\d{4}|.{25}/.test(text) || CONDITION.test(text)))
    return false;
  return !isFlagRead || texts.some((text) => saysShown(text) === false);
}

/** Rows are variants if they share a parent, or if they share a name or lack one and differ in an option. */
function variantDoubt(sheet: Sheet): string[] {
  const reason = (first: number, second: number, field: string): string[] => [
    `Rows ${first} and ${second} look like variants of one product, by the column "${truncate(printable(sheet.header(field) ?? ''), 60)}". Each row with a name became a product of its own.`,
  ];
  for (const field of [...sheet.layout.columns.keys()].filter((one) => one.startsWith('?'))) {
    const firsts = new Map<string, { row: number; text: string }>();
    let name = '';
    for (const line of sheet.lines) {
      name = sheet.text(line, 'name') ?? name;
      const text = sheet.text(line, field);
      if (!text || text === '0') continue;
      const isGroup = field.startsWith('?group');
      const first = firsts.get(isGroup ? text : name);
      if (first && (isGroup || first.text !== text)) return reason(first.row, line.row, field);
      if (!first) firsts.set(isGroup ? text : name, { row: line.row, text });
    }
  }
  return [];
}
