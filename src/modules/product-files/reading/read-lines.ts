import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { type Cell, MAX_ROWS, type Row, UnreadableFile } from '#core/files/tables/table.js';
import { LIST_HEADERS, matchHeaders } from './headers.js';
import { readNumber } from './numbers.js';
import type { Table } from './open-table.js';
import type { Problems } from './problems.js';
import { saysYes } from './yes-or-no.js';

/** A row below the header, with only the cells that are read, in the order of the layout's columns. */
export interface Line {
  row: number;
  cells: Cell[];
  /** It has more cells than the header, so a delimiter in some text may have moved its numbers. */
  overflows?: boolean;
}

/**
 * A row with these fields' headers as its values is a header row. The name is left out, since a product may be called
 * "Book".
 */
const HEADER_ONLY_FIELDS = ['sku', 'barcode', 'isbn', 'author', 'price', 'stock'];

const isFilled = (cell: Cell): boolean => typeof cell === 'number' || cell.trim() !== '';

export async function readLines(
  { layout, rows, encoding }: Table,
  problems: Problems,
  report: (done: number) => void,
): Promise<Line[]> {
  const fields = [...layout.columns.keys()];
  const titles = [...layout.columns.values()].map((place) => layout.headers[place]?.toLowerCase() ?? '');
  let [places, headers] = [[...layout.columns.values()], layout.headers];
  const lines: Line[] = [];
  let seen = 0;

  for await (const row of rows) {
    if (++seen % 500 === 0)
      await yieldToEventLoop().then(() => {
        report(row.progress);
      });
    if (seen > 2 ** 21) throw tooManyRows();
    if (row.number <= layout.header.number || !row.cells.some(isFilled)) continue;

    if (repeatsHeader(row, fields, places, titles, layout.format === 'list')) {
      problems.warn(row.number, null, 'The row repeats the header, and was skipped.');
      // The table below it may have its columns in another order.
      const texts = row.cells.map((cell) => String(cell).trim());
      const anew = layout.format === 'list' ? matchHeaders(texts, LIST_HEADERS) : new Map<string, number>();
      // The first header's words go before a new guess, which would undo the user's choice of columns.
      const kept = titles.map((title) => texts.findIndex((text) => text && text.toLowerCase() === title));
      const moved = fields.map((field, slot) => {
        const [place = -1, guess = -1] = [kept[slot], anew.get(field)];
        return place >= 0 || kept.includes(guess) ? place : guess;
      });
      const stays = (place: number): number => (moved.includes(place) ? -1 : place);
      [places, headers] = [
        places.map((place, slot) => ((moved[slot] ?? -1) >= 0 ? (moved[slot] ?? -1) : stays(place))),
        texts,
      ];
      continue;
    }
    const overflows =
      encoding !== null && row.cells.slice(Math.max(headers.length, layout.headers.length)).some(isFilled);
    if (overflows)
      problems.warn(
        row.number,
        null,
        'The row has more cells than the header, so its price and stock were left empty.',
      );
    if (lines.push({ row: row.number, cells: places.map((place) => row.cells[place] ?? ''), overflows }) > MAX_ROWS)
      throw tooManyRows();
  }
  return lines;
}

const tooManyRows = (): Error => new UnreadableFile(`The file has more than ${MAX_ROWS} rows. Import it in parts.`);

/** Whether a row is another header: it repeats the first one, or consists of known header names. */
function repeatsHeader({ cells }: Row, fields: string[], places: number[], titles: string[], list: boolean): boolean {
  const texts = places.map((place) => String(cells[place] ?? '').trim());
  // A fast path for nearly every row: a header has no numbers.
  if (texts.some((text) => /^'?[\d.,]+$/.test(text))) return false;
  const price = texts[fields.indexOf('price')] ?? '';
  if (readNumber(price, '.') ?? readNumber(price, ',')) return false;
  const filled = texts.filter(Boolean);
  const same = fields.filter((_, slot) => texts[slot] && texts[slot].toLowerCase() === titles[slot]);
  if (same.length >= Math.min(2, places.length) && same.length >= filled.length / 3) return true;
  if (same.includes('price') || (same.includes('sku') && /^\p{L}/u.test(price))) return true;
  if (!list || filled.length < 2 || filled.filter((text) => /\d\d/.test(text)).length > filled.length / 3) return false;
  const known = matchHeaders(filled, LIST_HEADERS);
  // "In stock" is a value as often as a header.
  const telling = [...known].some(([field, index]) => HEADER_ONLY_FIELDS.includes(field) && !saysYes(filled[index]));
  return telling && known.size >= Math.max(2, filled.length / 2);
}
