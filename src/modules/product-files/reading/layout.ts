import { truncate } from '#core/common/fold.js';
import { type Row, UnreadableFile } from '#core/files/tables/table.js';
import { headerKey } from './headers.js';

/** A field's header, as the user chose it. An empty one leaves the field unread. */
export type Choices = Record<string, string>;

/** Where a file's header is, and which column holds which field. */
export interface Layout {
  format: string;
  header: Row;
  headers: string[];
  /** A field that starts with `?` is only looked at, and does not count as read. */
  columns: Map<string, number>;
}

/** Tells a layout from a file's first rows. */
export interface LayoutFinder {
  find: (sample: Row[]) => Layout | undefined;
  /** Why `find` found none. */
  explain: (sample: Row[]) => Error;
}

export function headersOf({ cells }: Row): string[] {
  return cells.map((cell) =>
    String(cell)
      .replace(/^\uFEFF/, '')
      .trim(),
  );
}

/** The filled cells of a column. */
export function textsAt(rows: Row[], index: number): string[] {
  return rows
    .map(({ cells }) =>
      String(cells[index] ?? '')
        .trim()
        .replace(/^'/, ''),
    )
    .filter(Boolean);
}

export function placeOf(choice: string, headers: string[]): number {
  if (!choice) return -1;
  const exact = headers.indexOf(choice.trim());
  return exact >= 0 || !headerKey(choice)
    ? exact
    : headers.findIndex((header) => headerKey(header) === headerKey(choice));
}

/** A header as a result may hold it. */
export function printable(header: string): string {
  return truncate(header.replace(/\p{Cc}/gu, ' ').toWellFormed(), 200);
}

/** The columns that no field reads. One without a header is left out. */
export function unreadPlaces({ headers, columns }: Layout): number[] {
  const read = new Set([...columns].flatMap(([field, place]) => (field.startsWith('?') ? [] : place)));
  return headers.flatMap((header, place) => (header && !read.has(place) ? place : []));
}

/** The error for a file without a usable header. It lists the cells of the row that is most likely the header. */
export function missingLayout(sample: Row[], causeOf: (headers: string[]) => string): Error {
  const filled = (row: Row): number => row.cells.filter((cell) => String(cell).trim()).length;
  const widest = Math.max(...sample.map(filled));
  const header = sample.find((row) => filled(row) > widest / 2);
  if (!header) return new UnreadableFile('The file is empty.');

  const headers = headersOf(header).map(printable);
  const found = headers
    .filter(Boolean)
    .slice(0, 100)
    .map((text) => `"${truncate(text, 60)}"`)
    .join(', ');
  return Object.assign(new UnreadableFile(`${causeOf(headers)} The headers are: ${found}.`), { headers });
}
