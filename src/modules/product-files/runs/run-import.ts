import { DomainError } from '#core/common/domain-error.js';
import { isDuplicate, isUnavailable } from '#core/database/sql-errors.js';
import type { ImportProblemDto } from '../product-imports.dto.js';
import type { ImportRuns, StartedImport } from './import-runs.js';

/** A file that keeps killing its worker must not do so for ever. */
const MAX_STARTS = 4;

/** Runs a queued import as its job. `run` finishes it if it succeeds, and `fail` otherwise. */
export async function runQueuedImport<Options>(
  runs: ImportRuns<Options, never>,
  id: string,
  run: (record: StartedImport<Options>, file: Buffer, report: (percent: number) => void) => Promise<void>,
  fail: (error: unknown) => Promise<void>,
): Promise<void> {
  const record = await runs.start(id);
  if (!record) return;
  if (record.starts > MAX_STARTS) return fail(new Error(`The import was cut off ${MAX_STARTS} times.`));

  let percent = 0;
  // The timer is made outside the import's unit of work, so what it writes shows at once.
  const timer = setInterval(() => void runs.setProgress(id, percent).catch(() => undefined), 500);
  try {
    await run(record, await runs.readFile(id), (now) => (percent = now));
  } catch (error) {
    // Worth another try: the database was away, or someone took a slug, a SKU or a number meanwhile.
    if (isUnavailable(error) || isDuplicate(error)) throw error;
    await fail(error);
  } finally {
    clearInterval(timer);
  }
}

/** A failed import's problems. `unique` names what someone else may have taken while it ran. */
export function problemsOfFailure(
  error: unknown,
  unique: string,
): { problemCount: number; problems: ImportProblemDto[] } {
  const unexpected = isDuplicate(error)
    ? `${unique} was taken meanwhile. Try again.`
    : 'The import failed on our side. Try again.';
  const message = error instanceof DomainError ? error.message : unexpected;
  return { problemCount: 1, problems: [{ row: null, column: null, severity: 'error', message }] };
}

/** Turns one stage's progress, from 0 to 1, into the percent of the whole. */
export function stageOf(report: (percent: number) => void, from: number, to: number): (done: number) => void {
  return (done) => {
    report(Math.floor(from + (to - from) * done));
  };
}
