import { fold } from '#core/common/fold.js';

/** The fields that `columns` may name. `body` is the description. */
export const FIELDS = [
  ...['name', 'sku', 'barcode', 'isbn', 'isbn13', 'author', 'publishedOn', 'price', 'compareAtPrice', 'salePrice'],
  ...['currency', 'stock', 'inStock', 'category', 'body', 'tags', 'image', 'status'],
  ...['handle', 'published', 'type', 'id', 'parent'],
] as const;
export type Field = (typeof FIELDS)[number];

/** For each field, its known headers, separated by commas and best match first. */
export type Vocabulary = Record<string, string>;

/** A header without case, accents, spaces or punctuation. */
export function headerKey(header: string): string {
  return fold(header).replace(/[^\p{L}\p{N}]/gu, '');
}

/** The usual headers in English, German, French, Spanish and Russian. */
export const LIST_HEADERS: Vocabulary = {
  name: `product name, item name, product title, book title, article name, produktname, artikelname, artikelbezeichnung,
    produktbezeichnung, warenbezeichnung, artikeltext, buchtitel, nom du produit, nom produit, nom de l'article, nom article,
    libellé produit, libellé article, désignation produit, désignation article, nombre del producto, nombre producto,
    nombre de producto, nombre del artículo, наименование товара, название товара, название позиции, наименование продукции,
    название книги, title, name, bezeichnung, titel, désignation, libellé, nom, titre, intitulé, nombre, título, denominación,
    наименование, название, номенклатура, заголовок, item title, display name, kurztext, product, products, produkt, produit,
    producto, товар, продукт, товары, original title, item, artikel, article, artículo, book, buch, livre, libro, книга`,
  sku: `sku, variant sku, product sku, item sku, sku code, sku id, seller sku, artikelnummer, artikelnr, art nr, art no, référence,
    référence produit, référence article, réf, ugs, referencia, артикул, артикул товара, арт, item number, item no, item code,
    product code, product number, article number, article no, part number, part no, stock code, produktnummer, bestellnummer,
    bestellnr, code article, code produit, código de producto, código producto, código del producto, código artículo,
    código de artículo, код товара, product id, item id, artikel id, id producto, id produit, code, código, cod, clave, код, mpn`,
  barcode: `barcode, ean, ean code, gtin, upc, upc code, ean gtin, ean upc, upc ean, gtin ean, ean nummer, strichcode, code barre,
    code barres, code à barres, code ean, gencod, código de barras, código barras, cod barras, código ean, штрихкод, шк`,
  isbn: 'isbn, isbn10, isbn number, isbn nummer, isbn nr, code isbn, código isbn, isbn ean, исбн',
  isbn13: 'isbn13',
  author: `author, authors, author name, book author, writer, autor, autoren, autorin, verfasser, auteur, auteurs, autores, autora,
    автор, авторы`,
  publishedOn: `publication date, published date, date published, date of publication, publish date, published on, pub date,
    release date, erscheinungsdatum, date de parution, date de publication, fecha de publicación, дата издания, дата публикации,
    publication year, year of publication, year published, published year, original publication year, erscheinungsjahr,
    année de parution, año de publicación, año de edición, год издания`,
  price: `price, selling price, sales price, retail price, unit price, verkaufspreis, vk preis, preis, vk, vk brutto, bruttopreis,
    prix de vente, prix vente, prix, prix ttc, prix de vente ttc, prix public, prix unitaire, precio de venta, precio venta, precio, pvp,
    precio público, precio unitario, цена, розничная цена, цена розничная, цена продажи, regular price, product price, item price,
    variant price, price each, price per unit, einzelpreis, stückpreis, endpreis, ladenpreis, preis brutto, prix unitaire ttc, pv ttc,
    precio con iva, precio final, цена за шт, цена за ед, цена за единицу, цена с ндс, розница, sale price, list price, listenpreis,
    vk netto, nettopreis, preis netto, prix ht, prix de vente ht, prix unitaire ht, precio sin iva, tarif, стоимость, retail, rrp, msrp, uvp`,
  compareAtPrice: `compare at price, compare price, old price, was price, streichpreis, alter preis, prix barré, ancien prix,
    precio anterior, старая цена`,
  currency: 'currency, währung, devise, moneda, валюта',
  stock: `stock, stock quantity, stock qty, stock level, units in stock, quantity in stock, qty in stock, stock on hand, inventory,
    inventory quantity, quantity on hand, qty on hand, on hand, stock count, available quantity, qty available, quantity available, current stock,
    lagerbestand, bestand, lagermenge, verfügbare menge, quantité en stock, qté en stock, qté stock, quantité stock,
    stock disponible, existencias, existencia, inventario, stock actual,
    cantidad en stock, cantidad disponible, остаток, остатки, остаток на складе, количество на складе, quantity, qty, menge, anzahl,
    lager, vorrat, quantité, qté, cantidad, количество, кол во, наличие, в наличии, in stock, auf lager, en stock, available,
    availability, stock status, verfügbar, verfügbarkeit, disponibilité, disponible, disponibilidad`,
  inStock: `in stock, stock status, availability, available, auf lager, vorrätig, verfügbar, verfügbarkeit, lieferbar, en stock,
    disponibilité, disponible, disponibilidad, наличие, в наличии`,
  category: `category, category name, product category, categories, kategorie, kategorien, warengruppe, artikelgruppe, produktgruppe,
    catégorie, catégories, famille, rayon, categoría, categorías, familia, rubro, категория, категории, группа товаров,
    название группы, раздел, группа, product type, product group, department, group, gruppe, genre, género, жанр`,
  body: `description, product description, long description, item description, full description, body, body html, beschreibung,
    artikelbeschreibung, produktbeschreibung, langtext, description du produit, descriptif, descripción, descripción del producto,
    описание, описание товара, short description, kurzbeschreibung, description courte, descripción corta, краткое описание,
    summary, synopsis, résumé, sinopsis, аннотация, details, desc`,
  tags: 'tags, keywords, schlagwörter, étiquettes, mots clés, etiquetas, теги, метки',
  image: `image url, image, images, image src, image link, image urls, photo url, bild, bilder, bild url, url image, imagen,
    url imagen, imágenes, ссылка изображения, изображение, изображения, фото, картинка`,
};

/** What may follow a header without changing it: a note in brackets, a currency, a unit, or a small number. */
const SUFFIX =
  /\s*[([].*[)\]]\s*$|[\s,_/]+(in |en |в )?(\p{Sc}|eur|euros?|usd|gbp|chf|rub|uah|mxn|руб|грн|р|шт|pcs|stk|stuck)\.?\s*$|[\s_-]*(1|8|13)$/u;

const TAX_INCLUDED = /[\s,]+(in[ck]l?\.? ?(vat|tax|gst|mwst|ust)|с ндс|con iva|iva incluido|ttc|brutto)\.?$/;
/** Notes that make a column something else: "Price (cost)" is not the price, nor "Stock (min)" the stock. */
const OTHER_NOTE = /[([]\s*(cost|purchase|ek\b|einkauf|achat|compra|закуп|min(im|dest|\b)|max\b|мин|cents?\b)/;
/** Notes in a header, such as "(wholesale)", that make its column a last resort. */
const LESSER_NOTE = /[([].*(wholesale|trade|dealer|опт|mayor|net\b|netto|\bht\b|excl|sin iva|без ндс)/;

function bareKey(header: string): string {
  const text = header.length > 100 ? '' : fold(header);
  return OTHER_NOTE.test(text) ? '' : headerKey(text.replace(TAX_INCLUDED, '').replace(SUFFIX, ''));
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
