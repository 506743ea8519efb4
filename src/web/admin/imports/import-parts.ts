// What the pages of all imports share.

import { html, type Html } from '#core/common/html.js';
import { MAX_FILE_BYTES } from '#core/files/tables/table.js';
import type { ImportProblemDto, ProductImportDto } from '#modules/product-files/product-imports.dto.js';
import type { Field } from '#web/kit/field.js';
import type { Visit } from '#web/kit/visit.js';
import { card, link, live, muted, paragraph } from '#web/kit/widgets.js';

export const IMPORTS_PATH = '/admin/imports';
export const BACK_TO_IMPORTS: [string, string] = ['Import and export', IMPORTS_PATH];
const SHOWN_PROBLEMS = 200;

export const DECIMAL_MARK: Field = {
  name: 'decimalMark',
  kind: 'select',
  blank: 'omit',
  choices: [
    ['', 'As the file shows'],
    ['.', 'Point: 1,299.00'],
    [',', 'Comma: 1.299,00'],
  ],
  halfWidth: true,
};
export const ENCODING: Field = {
  name: 'encoding',
  blank: 'omit',
  hint: 'Only if letters look wrong, such as windows-1250.',
  halfWidth: true,
};

export function fileField(what: string): Field {
  const hint = `${what} CSV or XLSX, at most ${MAX_FILE_BYTES / 2 ** 20} MiB. Nothing changes until you confirm.`;
  return { name: 'file', kind: 'file', accept: '.csv,.tsv,.txt,.xlsx', hint };
}

export function progressOf(visit: Visit, heading: string, progress: number): Html {
  const bar = html`<progress max="100" value="${progress}" aria-label="Progress"></progress>
    <p>${progress}%. You can leave this page; it goes on without you. ${link(visit.url, 'Reload')}</p>`;
  return live({ state: String(progress) }, card(heading, bar));
}

export function headingOf({ status, dryRun }: Pick<ProductImportDto, 'status' | 'dryRun'>): string {
  return status === 'failed' ? 'Nothing was imported' : dryRun ? 'What it would do' : 'Imported';
}

export function problemsOf({ problems, problemCount }: Pick<ProductImportDto, 'problems' | 'problemCount'>): Html {
  const warnings = problems.filter(({ severity }) => severity === 'warning').slice(0, SHOWN_PROBLEMS);
  const place = ({ row, column }: ImportProblemDto): string =>
    [row && `Row ${row}`, column].filter(Boolean).join(', ') || 'The file';
  const more = problemCount > SHOWN_PROBLEMS && paragraph(muted(`The first ${SHOWN_PROBLEMS} of ${problemCount}.`));
  return warnings.length === 0
    ? paragraph(muted('None.'))
    : html`${more}
        <ul class="history">
          ${warnings.map((one) => html`<li><strong>${place(one)}</strong>${paragraph(one.message)}</li>`)}
        </ul>`;
}
