import { loadSettings } from '#core/config/load-settings.js';
import { validate } from '#core/validation/validate.js';
import { type HistoryKind, OrderImportUploadDto } from '#modules/history-imports/history-imports.dto.js';
import { HistoryImportsService } from '#modules/history-imports/history-imports.service.js';
import { drawBar, printResult, readTableFile } from './import-output.js';
import { withApp } from './with-app.js';

export async function importHistory(
  kind: HistoryKind,
  path: string,
  { json, ...flags }: { json?: boolean },
): Promise<void> {
  const options = validate(OrderImportUploadDto, flags);
  const bytes = await readTableFile(path);
  const result = await withApp(loadSettings(), (app) =>
    app.get(HistoryImportsService).runNow(kind, bytes, options, drawBar),
  );
  const { created, updated, unchanged, skipped, productsCreated } = result.counts ?? {};
  printResult(
    result,
    json,
    [`Read as ${kind} of ${String(result.format)}.`],
    [
      `New: ${String(created)}, changed: ${String(updated)}, already here: ${String(unchanged)}, skipped: ${String(skipped)}`,
      ...(productsCreated ? [`Archived products for lines that match none: ${productsCreated}`] : []),
    ],
  );
}
