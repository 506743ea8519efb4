import type { ImportProblemDto } from '../product-imports.dto.js';
import { printable } from './layout.js';

const MAX_LISTED = 10_000;

/** Collects an import's warnings. */
export class Problems {
  count = 0;
  private readonly listed: ImportProblemDto[] = [];

  warn(row: number | null, column: string | null, message: string): void {
    // The few that are about the whole file must not be crowded out.
    if (++this.count > MAX_LISTED && (row !== null || !this.dropLastOfARow())) return;
    this.listed.push({
      row,
      column: column && printable(column),
      severity: 'warning',
      message: message.toWellFormed(),
    });
  }

  /** Those about the whole file first. */
  get all(): ImportProblemDto[] {
    return this.listed.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0));
  }

  private dropLastOfARow(): boolean {
    const last = this.listed.findLastIndex(({ row }) => row !== null);
    return last >= 0 && this.listed.splice(last, 1).length > 0;
  }
}
