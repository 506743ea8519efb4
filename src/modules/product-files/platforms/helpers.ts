// What several readers share.

import type { FileRow } from './file-row.js';
import type { FileProduct } from './import-format.js';

export type RowGroup = [first: FileRow, ...others: FileRow[]];

/** Splits rows into runs. `starts` is asked of each row but the file's first. */
export function* runsOf(rows: FileRow[], starts: (row: FileRow, run: RowGroup) => boolean): Generator<RowGroup> {
  let run: RowGroup | undefined;
  for (const row of rows) {
    if (run && !starts(row, run)) {
      run.push(row);
      continue;
    }
    if (run) yield run;
    run = [row];
  }
  if (run) yield run;
}

/** Leaves out the further rows that have neither a SKU nor an option, such as a line of sums. */
export function variantRows([first, ...others]: RowGroup, hasOptions: (row: FileRow) => boolean): FileRow[] {
  const kept = others.filter((row) => {
    const isVariant = Boolean(row.text('sku')) || hasOptions(row);
    if (!isVariant) row.warn('name', 'A row without a name, a SKU or options was skipped.');
    return isVariant;
  });
  return [first, ...kept];
}

export function statusOf(isShown: boolean | undefined): FileProduct['status'] {
  return isShown === undefined ? undefined : isShown ? 'active' : 'draft';
}

/** Rounded half up. */
export function lessPercent(amount: number, percent: number): number {
  return Math.floor((amount * Math.round((100 - percent) * 1000) + 50_000) / 100_000);
}

/** One quantity for several variants cannot be split, and given to each it would sell what is not there. */
export function sharedStock(row: FileRow, variants: number): number | null | undefined {
  const stock = row.quantity('stock');
  if (variants === 1 || !stock) return stock;
  row.warn(
    'stock',
    `The ${variants} variants have one quantity, ${stock}, between them. Each has 0 until you count its stock.`,
  );
  return 0;
}

/** Categories that are only numbers have no names to show. */
export function namedPaths(row: FileRow, paths: string[][] | undefined): string[][] | undefined {
  const named = paths?.filter((path) => !/^'?\d+([.,]0+)?$/.test(path.join('/')));
  if (named?.length === paths?.length) return paths;
  row.warnOnce('category', 'The file names categories only by their ids, so they were left out.');
  return named?.length ? named : undefined;
}

/** "Colour:Red" as a name and a value. */
export function pairsOf(texts: string[] | undefined, separator: string): [string, string][] {
  return (texts ?? []).flatMap((text): [string, string][] => {
    const at = text.indexOf(separator);
    return at > 0 ? [[text.slice(0, at).trim(), text.slice(at + separator.length).trim()]] : [];
  });
}
