import { truncate } from '#core/common/fold.js';
import { UnreadableFile } from '#core/files/tables/table.js';

const CODES = new Set(Intl.supportedValuesOf('currency'));
/** The codes that are not also English words. */
export const HEADER_CODES = [...CODES].filter(
  (code) => !['ALL', 'BOB', 'CUP', 'GEL', 'MOP', 'PEN', 'TOP'].includes(code),
);

/** The currencies that each word may stand for. */
const WORDS = new Map(
  Object.entries({
    'euro euros': 'EUR',
    'р руб рубль рубля рублей': 'RUB BYN',
    грн: 'UAH',
    тг: 'KZT',
    лв: 'BGN',
    lei: 'RON MDL',
    'zł zl': 'PLN',
    'kč kc': 'CZK',
    tl: 'TRY',
    kr: 'SEK NOK DKK ISK',
    'fr sfr': 'CHF',
    'cfa fcfa': 'XOF XAF',
    'dh dhs': 'AED MAD',
    'peso pesos': 'MXN ARS CLP COP UYU DOP CUP PHP',
    ft: 'HUF',
    rp: 'IDR',
    rm: 'MYR',
    rs: 'INR PKR LKR NPR',
    bs: 'BOB VES',
    's/': 'PEN',
  }).flatMap(([words, codes]) => words.split(' ').map((word): [string, string] => [word, codes])),
);
/** In a header these are as likely a unit or a language. */
const CELLS_ONLY = /^(ft|fr|rp|rm|rs|bs|peso)$/;

const signs = new Map<string, string>();

function signOf(currency: string): string {
  const known = signs.get(currency);
  if (known !== undefined) return known;
  const parts = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
  const sign =
    parts
      .formatToParts(1)
      .find(({ type }) => type === 'currency')
      ?.value.toLowerCase() ?? '';
  signs.set(currency, sign);
  return sign;
}

/** Whether a word or a sign means `currency`. `undefined` if it means none at all. */
function means(token: string, currency: string, isHeader: boolean): boolean | undefined {
  const [word, code] = [token.toLowerCase().replace(/^dollars?$/, '$'), token.toUpperCase()];
  const [, country = '', sign] = /^([a-z]{0,2})(\p{Sc})$/u.exec(word) ?? [];
  if (sign)
    return signOf(currency) === word || (signOf(currency).endsWith(sign) && currency.startsWith(country.toUpperCase()));
  if (isHeader ? HEADER_CODES.includes(code) : CODES.has(code)) return code === currency;
  return isHeader && CELLS_ONLY.test(word) ? undefined : WORDS.get(word)?.includes(currency);
}

/** Whether a text names the currency (true), only others (false), or none (`undefined`). */
export function namesCurrency(text: string, currency: string, isHeader = false): boolean | undefined {
  const tokens =
    text
      .slice(0, 200)
      .normalize('NFKC')
      .match(/\b[a-z]{1,2}\$|\p{Sc}|\bs\/|\p{L}+/giu) ?? [];
  const meanings = tokens.flatMap((token) => means(token, currency, isHeader) ?? []);
  return meanings.length === 0 ? undefined : meanings.includes(true);
}

export function otherCurrency(place: string, text: string, currency: string): Error {
  return new UnreadableFile(
    `The file is in another currency than the store's ${currency}: ${place} has "${truncate(text.trim(), 60)}". Amounts are never converted.`,
  );
}
