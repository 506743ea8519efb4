import { MAX_COLUMNS, type Row, tooManyColumns } from './table.js';

interface Parsed {
  cells: string[];
  /** Where the next row starts. */
  end: number;
  /** The row has a quote where RFC 4180 allows none. */
  hasStrayQuote: boolean;
}

/**
 * Reads CSV and TSV, also with stray quotes. On an ambiguous quote it picks the reading that gives the row as many
 * cells as the header. We do not use csv-parse: it is 2.6 times slower, and loses the rows after a stray opening quote.
 */
export class CsvReader {
  /** Set these once the header is known: its number of cells, the columns that seldom span lines, and those of numbers. */
  width?: number;
  singleLineColumns: number[] = [];
  numberColumns: number[] = [];

  private readonly cellEnd: RegExp;

  constructor(
    private readonly text: string,
    private readonly delimiter: string,
  ) {
    this.cellEnd = new RegExp(`[${delimiter}\r\n]|$`, 'g');
  }

  /** `progress` runs from 0 to 1. */
  *rows(): Generator<Row & { progress: number }> {
    for (let start = 0, number = 1; start < this.text.length; number++) {
      const { cells: found, end } = this.parseBestFit(start);
      const cells = this.splitQuotedRow(found);
      if (cells.length > MAX_COLUMNS) throw tooManyColumns(number);
      start = end;
      yield { number, cells, progress: end / this.text.length };
    }
  }

  /** Splits a row that was saved as one quoted cell, as a spreadsheet does when it expects another delimiter. */
  private splitQuotedRow(cells: string[]): string[] {
    const [only = ''] = cells;
    if (cells.length > 1 || !only.includes(this.delimiter)) return cells;
    const inner = new CsvReader(only, this.delimiter).parse(0, 'lines');
    // Two cells are as likely a name with a comma, in a short row.
    const fits =
      inner.cells.length > 2 && inner.cells.length === (this.width ?? Math.min(inner.cells.length, MAX_COLUMNS));
    // Prose has a space after each comma, and a row does not.
    const prose = inner.cells.slice(1).every((cell) => cell.startsWith(' '));
    return fits && !prose && inner.end > only.length ? inner.cells : cells;
  }

  private parseBestFit(start: number): Parsed {
    const usual = this.parse(start, 'lines');
    const spansRows = this.singleLineColumns.some((index) => /[\r\n]/.test(usual.cells[index] ?? ''));
    if (!usual.hasStrayQuote && !spansRows) return usual;

    const fitting = [this.parse(start, 'line'), this.parse(start, 'strict')].find(
      ({ cells }) => cells.length === this.width,
    );
    if (!fitting) return usual;
    if (!spansRows) return usual.cells.length === this.width ? usual : fitting;
    const isValid = !usual.hasStrayQuote || usual.cells.length === this.width;
    return isValid && !this.isRowByItself(fitting) ? usual : fitting;
  }

  /**
   * Two stray quotes can look like one cell with a line break. They are taken for that unless the first line has its
   * numbers where the header has them, with no space before them as in prose.
   */
  private isRowByItself({ cells }: Parsed): boolean {
    const numbers = this.numberColumns.map((index) => cells[index] ?? '').filter(Boolean);
    return (
      numbers.length > 0 &&
      numbers.every((cell) => /^(\S{1,3} ?)?\d[\d.,' ]{0,30}\S{0,4}$/.test(cell) && !cell.startsWith(' '))
    );
  }

  /** A quoted cell may span `lines`, keep to one `line`, or be `strict`: on one line, with no bare quote inside. */
  private parse(start: number, mode: 'lines' | 'line' | 'strict'): Parsed {
    const { text } = this;
    const row: Parsed = { cells: [], end: start, hasStrayQuote: false };
    for (let at = start; ; at = row.end + 1) {
      let first = at;
      while (text[first] === ' ') first++;
      const close = text[first] === '"' ? this.closingQuote(first, mode, row) : -1;
      this.cellEnd.lastIndex = Math.max(at, close);
      row.end = this.cellEnd.exec(text)?.index ?? text.length;
      row.cells.push(close < 0 ? text.slice(at, row.end) : text.slice(first + 1, close).replaceAll('""', '"'));
      if (text[row.end] !== this.delimiter || row.cells.length > MAX_COLUMNS) break;
    }
    row.end += text.startsWith('\r\n', row.end) ? 2 : 1;
    return row;
  }

  /** -1 when the opening quote is only text. */
  private closingQuote(open: number, mode: string, row: Parsed): number {
    const { text } = this;
    let [bare, checked] = [false, open];
    for (let from = open + 1, at = text.indexOf('"', from); at >= 0; from = at + 1, at = text.indexOf('"', from)) {
      if ((bare || mode !== 'lines') && /[\r\n]/.test(text.slice(checked, (checked = at)))) break;
      let next = at + 1;
      while (text[next] === ' ') next++;
      const after = text[next] ?? '\n';
      if (text[at + 1] === '"') at++;
      else if (after === this.delimiter || after === '\r' || after === '\n') return at;
      else if (mode === 'strict' || at - open > 100_000) break;
      else bare = row.hasStrayQuote = true;
    }
    row.hasStrayQuote = true;
    return -1;
  }
}
