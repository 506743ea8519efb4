import { isStorable } from '#core/validation/screen-input.js';

const MAX_PATH = 500;
const MAX_SEGMENTS = 12;
/** What WooCommerce's addresses start with, in the usual languages. A category may follow before the slug. */
const WOO_BASE =
  /^(product|shop|store|produkt|produit|boutique|producto|tienda|prodotto|negozio|winkel|produto|loja|sklep|urun|tovar)$/;

/** A path or a whole address as it is stored: only the path, decoded, in lower case, with no slash at its end. */
export function oldPathOf(address: string): string | undefined {
  const path = address.replace(/^https?:\/\/[^/]*/i, '').replace(/[?#].*/s, '');
  const plain = `/${decoded(path).normalize('NFC').toLowerCase().split('/').filter(Boolean).join('/')}`;
  return plain.length > 1 && plain.length <= MAX_PATH && isStorable(plain) ? plain : undefined;
}

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/**
 * The stored paths that a request may mean, the likeliest first. Shops serve one product under several: with a language
 * or a category before it, and with an id in it.
 */
export function candidatesOf(path: string): string[] {
  const segments = path.split('/').slice(1).slice(-MAX_SEGMENTS);
  const last = segments.at(-1) ?? '';
  const prestaShopId = /^(\d+)-.*\.html$/.exec(last)?.[1];
  const square = /\/product\/[^/]+(?=\/[^/]+$)/.exec(path)?.[0];
  return [
    ...segments.map((_, index) => `/${segments.slice(index).join('/')}`),
    ...(segments.slice(0, -1).some((segment) => WOO_BASE.test(segment)) ? [`/product/${last}`] : []),
    ...(prestaShopId ? [`/${prestaShopId}.html`] : []),
    ...(square ? [square] : []),
  ];
}
