import type { Row } from '../../../core/tables/table.js';
import { headerKey, matchHeaders } from './headers.js';

/** English, and the other languages' headers for an export of only some columns, which has no shape to go by. */
const HEADERS = {
  id: 'id',
  sku: 'sku, artikelnummer, ugs, артикул',
  barcode: 'gtin upc ean or isbn, barcode, ean, gtin',
  name: 'name, nom, nombre, имя, название',
  published: 'published, veröffentlicht, publié, publicado, опубликован',
  summary: 'short description, kurzbeschreibung, description courte, descripción corta, краткое описание',
  body: 'description, beschreibung, descripción, описание',
  inStock: 'in stock, vorrätig, en stock, en inventario, в наличии',
  stock: 'stock, lager, lagerbestand, bestand, inventario, запасы',
  salePrice: 'sale price, angebotspreis, tarif promo, precio rebajado, акционная цена',
  price:
    'regular price, regulärer preis, tarif régulier, precio normal, базовая цена, price, preis, prix, precio, цена',
  category: 'categories, kategorien, categorías, категории',
  tags: 'tags, schlagwörter, étiquettes, etiquetas, метки',
  image: 'images, bilder, imágenes, изображения',
  parent: 'parent, übergeordnetes produkt, superior, родительский',
};

/** WooCommerce translates its headers, but never these values. */
const TYPE = /^(simple|variable|variation|grouped|external)(, ?(downloadable|virtual))*$/i;
const VISIBILITY = /^(visible|catalog|search|hidden)$/i;

export function wooColumns(headers: string[], below: Row[]): Map<string, number> | undefined {
  const columnOf = (pattern: RegExp): number =>
    headers.findIndex((header, index) => {
      const values = below.map(({ cells }) => String(cells[index] ?? '').trim()).filter(Boolean);
      return !pattern.test(header) && values.filter((value) => pattern.test(value)).length > values.length / 2;
    });
  const named = matchHeaders(headers, HEADERS);
  const keys = headers.map(headerKey);
  const english = keys.includes('type') && keys.includes('regularprice');
  const type = english ? keys.indexOf('type') : columnOf(TYPE);
  if (type < 0) return undefined;

  const shaped = english ? undefined : byShape(headers, type, columnOf(VISIBILITY));
  if (!shaped && !english && !named.has('parent')) return undefined;
  const columns = (shaped ?? named).set('type', type);

  // An attribute's name and values stand side by side, under headers with its number. Downloads come in such pairs
  // too, but an attribute has four columns or more.
  const numberIn = (index: number): string | undefined =>
    /meta/i.test(headers[index] ?? '') ? undefined : /\d+/.exec(headers[index] ?? '')?.[0];
  for (let index = 0; index < headers.length; index++) {
    const number = numberIn(index);
    const run = (length: number): boolean =>
      Array.from({ length }).every((_, step) => numberIn(index + step) === number);
    const known = /attribut|atribut|атрибут/i.test(headers[index] ?? '');
    if (
      !number ||
      columns.has(`option${number}Name`) ||
      !(known ? run(2) : run(4) && !/attribut|atribut/i.test(headers.join()))
    )
      continue;
    columns.set(`option${number}Name`, index).set(`option${number}Value`, index + 1);
  }
  return columns;
}

/** A full export has a fixed order. It is counted from the visibility's values, and from the weight's and sizes' units. */
function byShape(headers: string[], type: number, visibility: number): Map<string, number> | undefined {
  const hasUnit = (index: number): boolean => /[(（].+[)）]/.test(headers[index] ?? '');
  const weight = headers.findIndex(
    (_, index) => index > visibility + 8 && [0, 1, 2, 3].every((step) => hasUnit(index + step)),
  );
  if (visibility < type + 5 || weight < 0 || headers.length < weight + 15) return undefined;
  return new Map(
    Object.entries({
      ...(type > 0 && { id: type - 1 }),
      sku: type + 1,
      ...(visibility > type + 5 && { barcode: type + 2 }),
      ...{ name: visibility - 3, published: visibility - 2, summary: visibility + 1, body: visibility + 2 },
      ...{ inStock: visibility + 7, stock: visibility + 8 },
      ...{
        salePrice: weight + 6,
        price: weight + 7,
        category: weight + 8,
        tags: weight + 9,
        image: weight + 11,
        parent: weight + 14,
      },
    }),
  );
}
