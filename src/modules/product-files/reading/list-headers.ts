import type { Vocabulary } from './headers.js';

/** The usual headers in English, German, French, Spanish, Russian, Italian, Dutch, Portuguese, Polish, Czech and Turkish. */
export const LIST_HEADERS: Vocabulary = {
  name: `product name, item name, product title, book title, article name, produktname, artikelname, artikelbezeichnung,
    produktbezeichnung, warenbezeichnung, artikeltext, buchtitel, nom du produit, nom produit, nom de l'article, nom
    article, libellé produit, libellé article, désignation produit, désignation article, nombre del producto, nombre
    producto, nombre de producto, nombre del artículo, наименование товара, название товара, название позиции,
    наименование продукции, название книги, title, name, bezeichnung, titel, désignation, libellé, nom, titre,
    intitulé, nombre, título, denominación, наименование, название, номенклатура, заголовок, item title, display
    name, kurztext, product, products, produkt, produit, producto, товар, продукт, товары, original title, item,
    artikel, article, artículo, book, buch, livre, libro, книга, nome prodotto, nome del prodotto, nome articolo,
    productnaam, artikelnaam, nome do produto, nome produto, nazwa produktu, nazwa towaru, název produktu, název
    zboží, ürün adı, ürün ismi, stok adı, nome, titolo, naam, nazwa, tytuł, název, başlık, prodotto, articolo,
    produto, artigo, designação, towar, zboží, ürün, adı, ad`,
  sku: `sku, variant sku, product sku, item sku, sku code, sku id, seller sku, artikelnummer, artikelnr, art nr, art no,
    référence, référence produit, référence article, réf, ugs, referencia, артикул, артикул товара, арт, item
    number, item no, item code, product code, product number, article number, article no, part number, part no,
    stock code, produktnummer, bestellnummer, bestellnr, code article, code produit, código de producto, código
    producto, código del producto, código artículo, código de artículo, код товара, product id, item id, artikel id,
    id producto, id produit, code, código, cod, clave, код, mpn, codice articolo, codice prodotto, cod articolo,
    artikelcode, productnummer, código do produto, código produto, kod produktu, kod towaru, kód zboží, numer
    katalogowy, katalogové číslo, stok kodu, ürün kodu, codice, riferimento, indeks, kod`,
  barcode: `barcode, ean, ean code, gtin, upc, upc code, ean gtin, ean upc, upc ean, gtin ean, ean nummer, strichcode, code
    barre, code barres, code à barres, code ean, gencod, código de barras, código barras, cod barras, código ean,
    штрихкод, шк, codice a barre, codice ean, streepjescode, kod kreskowy, kod ean, čárový kód, barkod`,
  isbn: 'isbn, isbn10, isbn number, isbn nummer, isbn nr, code isbn, código isbn, isbn ean, исбн',
  isbn13: 'isbn13',
  author: `author, authors, author name, book author, writer, autor, autoren, autorin, verfasser, auteur, auteurs, autores,
    autora, автор, авторы, autore, yazar`,
  publishedOn: `publication date, published date, date published, date of publication, publish date, published on, pub date,
    release date, erscheinungsdatum, date de parution, date de publication, fecha de publicación, дата издания, дата публикации,
    publication year, year of publication, year published, published year, original publication year, erscheinungsjahr,
    année de parution, año de publicación, año de edición, год издания`,
  price: `price, selling price, sales price, retail price, unit price, verkaufspreis, vk preis, preis, vk, vk brutto,
    bruttopreis, prix de vente, prix vente, prix, prix ttc, prix de vente ttc, prix public, prix unitaire, precio de
    venta, precio venta, precio, pvp, precio público, precio unitario, цена, розничная цена, цена розничная, цена
    продажи, regular price, product price, item price, variant price, price each, price per unit, einzelpreis,
    stückpreis, endpreis, ladenpreis, preis brutto, prix unitaire ttc, pv ttc, precio con iva, precio final, цена за
    шт, цена за ед, цена за единицу, цена с ндс, розница, sale price, list price, listenpreis, vk netto, nettopreis,
    preis netto, prix ht, prix de vente ht, prix unitaire ht, precio sin iva, tarif, стоимость, retail, rrp, msrp,
    uvp, prezzo di vendita, prezzo vendita, prezzo al pubblico, prezzo, prezzo unitario, prezzo ivato, verkoopprijs,
    prijs, stukprijs, preço de venda, preço venda, preço, preço unitário, cena sprzedaży, cena detaliczna, cena
    sprzedaży brutto, prodejní cena, cena, cena s dph, cena jednostkowa, satış fiyatı, fiyat, fiyatı, birim fiyat,
    birim fiyatı, prezzo di listino, cena netto, cena bez dph, liste fiyatı`,
  compareAtPrice: `compare at price, compare price, old price, was price, streichpreis, alter preis, prix barré, ancien prix,
    precio anterior, старая цена, prezzo precedente, oude prijs, preço anterior, stara cena, původní cena, eski
    fiyat`,
  salePrice: `sale price, special price, offer price, promo price, promotional price, discount price, discounted price,
    reduced price, angebotspreis, aktionspreis, sonderpreis, prix promo, prix soldé, prix promotionnel, precio de oferta,
    precio oferta, precio rebajado, акционная цена, цена со скидкой, prezzo scontato, prezzo in offerta, prezzo offerta,
    actieprijs, aanbiedingsprijs, preço promocional, cena promocyjna, akční cena, indirimli fiyat`,
  saleStarts: 'sale start, sale starts, sale start date, sale from, date sale price starts, aktion von, angebot von',
  saleEnds: 'sale end, sale ends, sale end date, sale until, date sale price ends, aktion bis, angebot bis',
  saleDates: 'sale price effective date',
  currency: `currency, währung, devise, moneda, валюта, currency code, valuta, moeda, waluta, měna, para birimi`,
  stock: `stock, stock quantity, stock qty, stock level, units in stock, quantity in stock, qty in stock, stock on hand, inventory,
    inventory quantity, quantity on hand, qty on hand, on hand, stock count, available quantity, qty available, quantity available, current stock,
    lagerbestand, bestand, lagermenge, verfügbare menge, quantité en stock, qté en stock, qté stock, quantité stock,
    stock disponible, existencias, existencia, inventario, stock actual,
    cantidad en stock, cantidad disponible, остаток, остатки, остаток на складе, количество на складе,
    on hand quantity, on hand qty, units on hand, available stock, inventory level, inventory count, variant inventory qty,
    giacenza, giacenze, scorte, quantità disponibile, voorraad, aantal op voorraad, estoque, quantidade em estoque,
    quantidade em stock, stan magazynowy, ilość w magazynie, ilość na stanie, stav skladu, počet kusů skladem, zásoba,
    stok, stok adedi, stok miktarı, quantity, qty, menge, anzahl,
    lager, vorrat, quantité, qté, cantidad, количество, кол во,
    quantità, aantal, quantidade, qtd, ilość, množství, počet, počet kusů, adet, miktar, skladem, наличие, в наличии, in stock, auf lager, en stock, available,
    availability, stock status, verfügbar, verfügbarkeit, disponibilité, disponible, disponibilidad`,
  inStock: `in stock, stock status, availability, available, auf lager, vorrätig, verfügbar, verfügbarkeit, lieferbar, en stock,
    disponibilité, disponible, disponibilidad, наличие, в наличии, is in stock, disponibilità, disponibile, op voorraad,
    beschikbaar, beschikbaarheid, disponibilidade, disponível, em estoque, dostępność, dostępny, dostupnost, skladem,
    stok durumu, stokta`,
  soldOut: `sold out, is sold out, out of stock, ausverkauft, épuisé, agotado, нет в наличии, esaurito, uitverkocht, esgotado,
    wyprzedane, vyprodáno, tükendi`,
  status: 'status, product status, post status, statut, état, estado, статус, stato, situação, stav, durum',
  published: `visible, visibility, is visible, product visible, published, is published, publish, active, is active, enabled,
    online, show in store, show online, for sale, sichtbar, sichtbarkeit, veröffentlicht, aktiv, actif, publié, visibilité,
    activo, publicado, visibilidad, активен, активность, опубликован, видимость, visibile, attivo, pubblicato, zichtbaar,
    actief, gepubliceerd, visível, ativo, widoczny, widoczność, aktywny, viditelný, viditelnost, aktivní, aktif, yayında`,
  hidden: `hidden, is hidden, hide, draft, is draft, disabled, inactive, archived, unpublished, versteckt, ausgeblendet, inaktiv,
    masqué, caché, inactif, oculto, inactivo, скрыт, nascosto, verborgen, inativo, ukryty, skrytý, skrýt, gizli, pasif`,
  category: `category, category name, product category, categories, kategorie, kategorien, warengruppe, artikelgruppe,
    produktgruppe, catégorie, catégories, famille, rayon, categoría, categorías, familia, rubro, категория,
    категории, группа товаров, название группы, раздел, группа, product type, product group, department, group,
    gruppe, genre, género, жанр, categorie, categorieën, kategoria, kategori, grupa`,
  body: `description, product description, long description, item description, full description, body, body html,
    beschreibung, artikelbeschreibung, produktbeschreibung, langtext, description du produit, descriptif,
    descripción, descripción del producto, описание, описание товара, short description, kurzbeschreibung,
    description courte, descripción corta, краткое описание, summary, synopsis, résumé, sinopsis, аннотация,
    details, desc, descrizione, beschrijving, omschrijving, descrição, opis, opis produktu, popis, açıklama, ürün
    açıklaması`,
  tags: `tags, keywords, schlagwörter, étiquettes, mots clés, etiquetas, теги, метки, tagi, štítky, etiketler`,
  image: `image url, image, images, image src, image link, image urls, photo url, bild, bilder, bild url, url image,
    imagen, url imagen, imágenes, ссылка изображения, изображение, изображения, фото, картинка, immagine, immagini,
    afbeelding, afbeeldingen, imagem, imagens, zdjęcie, zdjęcia, obrázek, resim, görsel`,
  url: 'product url, permalink, product link, link',
};
