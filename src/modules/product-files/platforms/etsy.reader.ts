import { MAX_VARIANTS } from '#modules/catalog/variants/variants.dto.js';
import { decodeEntities } from '../reading/entities.js';
import type { FileRow } from './file-row.js';
import { sharedStock } from './helpers.js';
import {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from './import-format.js';

/** Each row is a listing that is on sale, with one price and one quantity for all of its variations. */
@ImportFormat({ name: 'etsy', label: 'Etsy' })
export class EtsyReader implements ProductReader {
  // The headers are in the shop's language: English, French, German or Italian.
  columns = {
    name: 'TITLE, TITRE, TITEL, TITOLO',
    body: 'DESCRIPTION, BESCHREIBUNG, DESCRIZIONE',
    price: 'PRICE, PRIX, PREIS, PREZZO',
    currency: 'CURRENCY_CODE, CODE_DEVISE, WÄHRUNGSCODE',
    stock: 'QUANTITY, QUANTITÉ, STÜCKZAHL, QUANTITÀ',
    tags: 'TAGS, TAG',
    materials: 'MATERIALS, MATÉRIAUX, MATERIALIEN, MATERIALI',
    image: 'IMAGE#, BILD#, IMMAGINE#',
    sku: 'SKU, RÉFÉRENCE, BESTANDSEINHEIT',
    optionType: 'VARIATION # TYPE, TYPE VARIATION #, VARIATIONSTYP #, TIPO VARIANTE #',
    optionName: 'VARIATION # NAME, NOM VARIATION #, VARIATIONSNAME #, NOME VARIANTE #',
    optionValue: 'VARIATION # VALUES, VALEURS VARIATION #, VARIATIONSWERT #, VALORI VARIANTE #',
  };

  recognizes(start: FileStart): boolean {
    const has = (field: keyof EtsyReader['columns']): boolean =>
      start.has(...this.columns[field].replaceAll('#', '1').split(', '));
    return has('name') && (has('optionValue') || (has('currency') && has('materials')));
  }

  *read(rows: FileRow[]): Generator<FileProduct> {
    for (const row of rows) {
      const words = (field: string): string[] | undefined =>
        row.list(field, ',')?.map((text) => decodeEntities(text).replaceAll('_', ' '));
      yield {
        row,
        tags: words('tags'),
        attributes: words('materials')?.map((material) => ['Material', material]),
        images: row.texts('image'),
        variants: variantsOf(row),
      };
    }
  }
}

function variantsOf(row: FileRow): FileVariant[] {
  let combinations: NonNullable<FileVariant['options']>[] = [[]];
  for (const part of row.partsOf('optionValue')) {
    const name = decodeEntities(row.text(`optionName.${part}`) ?? row.text(`optionType.${part}`) ?? '') || null;
    // One beyond the limit is enough to be refused.
    const values = [...new Set(row.list(`optionValue.${part}`, ',')?.map(decodeEntities))].slice(0, MAX_VARIANTS + 1);
    if (values.length === 0) continue;
    combinations = combinations
      .slice(0, Math.ceil((MAX_VARIANTS + 1) / values.length))
      .flatMap((options) => values.map((value): typeof options => [...options, [name, value]]));
  }
  const [price, stock] = [row.money('price'), sharedStock(row, combinations.length)];
  if (combinations.length === 1) return [{ row, options: combinations[0], price, stock }];

  row.warn('price', 'Etsy exports one price for a listing, which each variant got. Check those that cost more.');
  if (row.text('sku'))
    row.warnOnce('sku', "Etsy does not say which SKU is which variation's, so variations have none.");
  return combinations.map((options) => ({ row, options, price, stock, sku: undefined }));
}
