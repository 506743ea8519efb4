import { loadSettings } from '#core/config/load-settings.js';
import { validate } from '#core/validation/validate.js';
import { ImportUploadDto } from '#modules/product-files/import-options.dto.js';
import { type ProductImportDto } from '#modules/product-files/product-imports.dto.js';
import { ProductImportsService } from '#modules/product-files/product-imports.service.js';
import { drawBar, fail, printResult, readTableFile } from './import-output.js';
import { withApp } from './with-app.js';

export interface ImportFlags {
  column?: string[];
  json?: boolean;
}

const SHOWN_CHANGES = 20;

export async function importFile(path: string, { column = [], json, ...flags }: ImportFlags): Promise<void> {
  const pairs = column.map(
    (pair) => /^([^=]+)=(.*)$/s.exec(pair)?.slice(1) ?? fail(`Write --column as field=header, not "${pair}".`),
  );
  const options = validate(ImportUploadDto, { ...flags, columns: JSON.stringify(Object.fromEntries(pairs)) });
  const bytes = await readTableFile(path);
  const result = await withApp(loadSettings(), (app) => app.get(ProductImportsService).runNow(bytes, options, drawBar));
  const reading = [
    `Read as ${String(result.format)} (${result.encoding ?? 'workbook'}), with these columns:`,
    ...Object.entries(result.columns ?? {}).map(([field, header]) => `  ${field} = ${header}`),
  ];
  printResult(result, json, reading, outcomeOf(result));
}

function outcomeOf({ counts, changes }: ProductImportDto): string[] {
  const shown = changes
    .slice(0, SHOWN_CHANGES)
    .map(
      ({ product, variant, field, from, to }) =>
        `  ${product}${variant ? ` (${variant})` : ''}, ${field}: ${from ?? 'none'} → ${to ?? 'none'}`,
    );
  return [
    ...(shown.length > 0 ? [changes.length > SHOWN_CHANGES ? 'The first changes:' : 'Changes:', ...shown] : []),
    `Products: ${String(counts?.products)} (${String(counts?.productsCreated)} new, ${String(counts?.productsUpdated)} changed)`,
    `Variants: ${String(counts?.variants)} (${String(counts?.variantsCreated)} new, ${String(counts?.variantsUpdated)} changed)`,
  ];
}
