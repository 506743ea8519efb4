import type { Row } from '#core/files/tables/table.js';
import { headerKey, matchHeaders } from './headers.js';

const REGULAR_PRICE =
  'regular price, regulärer preis, tarif régulier, precio normal, базовая цена, preço, prezzo di listino, reguliere prijs';

/** The headers in English and other languages. A partial export is matched by these, since its column order varies. */
const HEADERS = {
  id: 'id',
  sku: 'sku, artikelnummer, ugs, артикул',
  barcode: 'gtin upc ean or isbn, barcode, ean, gtin',
  name: 'name, nom, nombre, имя, название, nome, naam',
  published: 'published, veröffentlicht, publié, publicado, опубликован, pubblicato, gepubliceerd',
  summary: `short description, kurzbeschreibung, description courte, descripción corta, краткое описание, descrição curta,
    breve descrizione, korte beschrijving`,
  body: 'description, beschreibung, descripción, описание, descrição, descrizione, beschrijving',
  inStock: 'in stock, vorrätig, en stock, en inventario, в наличии, em estoque, em stock, op voorraad',
  stock: 'stock, lager, lagerbestand, bestand, inventario, запасы, estoque, magazzino, voorraad',
  salePrice: `sale price, angebotspreis, tarif promo, precio rebajado, акционная цена, preço promocional,
    prezzo in offerta, actieprijs`,
  price: `${REGULAR_PRICE}, price, preis, prix, precio, цена`,
  category: 'categories, kategorien, categorías, категории, categorie, categorieën',
  tags: 'tags, schlagwörter, étiquettes, etiquetas, метки',
  image: 'images, bilder, imágenes, изображения, imagens, immagini, afbeeldingen',
  parent: 'parent, übergeordnetes produkt, superior, родительский, ascendente, pai, genitore, hoofd',
  visibility: 'visibility in catalog, visibility in catalogue, sichtbarkeit im katalog, visibilité dans le catalogue',
  saleStarts: `date sale price starts, datum an dem angebotspreis beginnt, date de début de promo,
    día en que empieza el precio rebajado, дата начала действия скидки`,
  saleEnds: `date sale price ends, datum an dem angebotspreis endet, date de fin de promo,
    día en que termina el precio rebajado, дата окончания действия скидки`,
  taxStatus: 'tax status, steuerstatus, état de la tva, estado del impuesto, статус налога',
  taxClass: 'tax class, steuerklasse, classe de tva, clase de impuesto, налоговый класс',
  backorder: 'backorders allowed, lieferrückstände erlaubt, autoriser les commandes de produits en rupture',
  weight: 'weight, gewicht, poids, peso, вес',
  brand: 'brands, brand, marken, marques, marcas, бренды, marchi, merken',
};

/** WooCommerce translates its headers, but never these values. */
const TYPE = /^(simple|variable|variation|grouped|external)(, ?(downloadable|virtual))*$/i;
const VISIBILITY = /^(visible|catalog|search|hidden)$/i;
const ATTRIBUTE = /at+ribut|атрибут/i;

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
  const regular = REGULAR_PRICE.split(',').some((header) => keys.includes(headerKey(header)));
  const typed = below.some(({ cells }) => TYPE.test(String(cells[type]).trim()));
  if (!shaped && !english && !named.has('parent') && !(regular && typed)) return undefined;
  return new Map([...(shaped ?? []), ...named, ['type', type], ...attributeColumns(headers)]);
}

/** An attribute's headers share its number: name, values, visible, global. Downloads do too, but have only three. */
function attributeColumns(headers: string[]): [string, number][] {
  const known = headers.some((header) => ATTRIBUTE.test(header));
  const byNumber = new Map<string, number[]>();
  headers.forEach((header, index) => {
    const number = /meta/i.test(header) || (known && !ATTRIBUTE.test(header)) ? undefined : /\d+/.exec(header)?.[0];
    if (number) byNumber.set(number, [...(byNumber.get(number) ?? []), index]);
  });
  const numbers = [...byNumber].sort(([a], [b]) => Number(a) - Number(b));
  return numbers.flatMap(([number, places]): [string, number][] => {
    const saying = (words: RegExp): number | undefined => places.find((index) => words.test(headers[index] ?? ''));
    const first = places.find((index) => places.includes(index + (known ? 1 : 3)));
    const [name = first, values = first === undefined ? undefined : first + 1] = known
      ? [saying(/name/i), saying(/value/i)]
      : [];
    return name === undefined || values === undefined
      ? []
      : [
          [`option${number}Name`, name],
          [`option${number}Value`, values],
        ];
  });
}

/** Matches a full export in any language by its fixed column order, counted from the visibility and weight columns. */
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
      ...{ visibility, saleStarts: visibility + 3, saleEnds: visibility + 4, taxStatus: visibility + 5 },
      ...{ taxClass: visibility + 6, inStock: visibility + 7, stock: visibility + 8, backorder: weight - 2, weight },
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
