import type { ImportProblemDto } from '../product-imports.dto.js';

const MAX_LISTED = 10_000;

/** Collects an import's warnings. */
export class Problems {
  count = 0;
  private readonly listed: ImportProblemDto[] = [];

  warn(row: number | null, column: string | null, message: string): void {
    if (++this.count <= MAX_LISTED) this.listed.push({ row, column, severity: 'warning', message });
  }

  /** Those about the whole file first. */
  get all(): ImportProblemDto[] {
    return this.listed.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0));
  }
}
