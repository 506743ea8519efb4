import { fold } from '#core/common/fold.js';
import type { Cell } from '#core/files/tables/table.js';
import { readNumber } from './numbers.js';

const TOTAL =
  /^((grand |sub ?-?)?totals?( general| geral| ttc| ht)?|sum|(gesamt|zwischen|end)?summe|(ins)?gesamt|sous-total|totaux|suma( total)?|(общии )?итого?|всего|totale|totaal|razem|celkem|(genel |ara )?toplam)\s*(:.*|\(.*\))?$/;
/** Labels such as "Total items". The words after "Total" are listed, so that "Total Recall" stays a product. */
const TOTAL_OF =
  /^((sub ?-?total|sous-total|(gesamt|zwischen)?summe|итого) |всего (по|наименовании|позиции|товаров)( |:|$)|gesamt(wert|bestand|betrag|menge|preis)\b|total (for |\d+ |de |des |du )?(items|products|stock|value|inventory|articles|produits|productos|articulos|inventario)\s*(:.*)?$)/;

export function isTotalLabel(text: string): boolean {
  const label = fold(text.slice(0, 200).trim().replace(/^'/, ''));
  return TOTAL.test(label) || TOTAL_OF.test(label);
}

/** The label of a row that holds nothing but that and numbers, if it is a total's. */
export function totalLabelOf(cells: Cell[]): string | undefined {
  let label: string | undefined;
  for (const cell of cells) {
    if (typeof cell === 'number' || !/\p{L}/u.test(cell)) continue;
    if (label === undefined && isTotalLabel(cell)) label = cell;
    else if ((readNumber(cell, '.') ?? readNumber(cell, ',')) === undefined) return undefined;
  }
  return label;
}
