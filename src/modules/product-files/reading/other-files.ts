import { type Row, UnreadableFile } from '#core/files/tables/table.js';
import { headerKey } from './headers.js';

/** Headers that no list of products has. */
const OF_ORDERS = /^(lineitem.*|financialstatus|orderid|ordertotal.*)$/;
/** A list of stock may say when its goods were last ordered. */
const OF_AN_ORDER = /^(orderstatus|orderdate|bestelldatum|datedecommande|fechadelpedido)$/;
const OF_STOCK = /stock|inventory|onhand|bestand|existencia/;
/** A supplier's list may call its SKU an order number, so these count only beside a buyer or a date. */
const ORDER_NUMBER =
  /^(order(number|no|nr)|invoice(number|no)?|bestell(nummer|nr|ung)|auftrags(nummer|nr)|(numerode)?commande|(numerode)?pedido|(номер)?заказа?|(numero)?ordine|bestelnummer|ordernummer|(numer|nr)zamowienia|cisloobjednavky|siparis(no|numarasi))$/;
const OF_A_SALE = /^(date|datum|fecha|дата|data|tarih|saledate|customer.*|buyer.*|kunde.*|client.*|billing.*)$/;
const EMAIL = /^(user|customer|billing|buyer)?(e?mail(address|adresse|billing)?|courriel|correo(electronico)?|eposta)$/;
const OF_A_PERSON =
  /^((billing|user)?(first|last|full|sur)name|vorname|nachname|prenom|apellidos?|фамилия|cognome|voornaam|achternaam|sobrenome|nazwisko|prijmeni|soyadi?|accepts.*marketing|total(spent|spend)|customer(id|name))$/;
const OF_A_PRODUCT = /sku|price|preis|prix|precio|prezzo|prijs|preco|cena|fiyat|цена|isbn|barcode|stock|product/;

/** What a file holds, if one of these rows is the header of orders or of customers. */
export function otherKindOf(rows: Row[]): 'orders' | 'customers' | undefined {
  for (const { cells } of rows) {
    const keys = cells.map((cell) => headerKey(String(cell).slice(0, 100)));
    const has = (pattern: RegExp): boolean => keys.some((key) => pattern.test(key));
    if (keys.filter(Boolean).length < 2) continue;
    const isSale =
      has(OF_AN_ORDER) ||
      (has(ORDER_NUMBER) && has(OF_A_SALE)) ||
      (has(EMAIL) && (has(ORDER_NUMBER) || has(/^order$/)));
    if (has(OF_ORDERS) || (isSale && !has(OF_STOCK))) return 'orders';
    if ((has(EMAIL) || has(OF_A_PERSON)) && !has(OF_A_PRODUCT)) return 'customers';
  }
  return undefined;
}

export function wrongKind(found: 'orders' | 'customers' | 'products', wanted: string): Error {
  const command = found === 'products' ? 'import' : `import-${found}`;
  return new UnreadableFile(
    `This is a file of ${found}, not of ${wanted}. Import it as ${found} (tillhouse ${command}).`,
  );
}
