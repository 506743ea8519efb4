import { Injectable, type StreamableFile } from '@nestjs/common';
import { html, type Html } from '#core/common/html.js';
import { MAX_FILE_BYTES, TABLE_TYPES } from '#core/files/tables/table.js';
import { download } from '#core/http/download.js';
import { ProductExportsService } from '#modules/product-files/export/product-exports.service.js';
import {
  ExportQuery,
  type ImportOptions,
  type ImportProblemDto,
  ImportUploadDto,
  type ProductImportDto,
  ProductImportQuery,
} from '#modules/product-files/product-imports.dto.js';
import { ProductImportsService } from '#modules/product-files/product-imports.service.js';
import { FIELDS } from '#modules/product-files/reading/headers.js';
import type { Choice, Field } from '#web/kit/field.js';
import { type PageRedirect, type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, columns, facts, link, listing, live, muted, paragraph } from '#web/kit/widgets.js';

const PATH = '/admin/imports';
const SHOWN_PROBLEMS = 200;
const LABELS: Record<string, string | undefined> = {
  sku: 'SKU',
  isbn: 'ISBN',
  isbn13: 'ISBN-13',
  body: 'Description',
  compareAtPrice: 'Former price',
  id: 'Id in the file',
};

const OPTIONS: Field[] = [
  {
    name: 'decimalMark',
    kind: 'select',
    blank: 'omit',
    choices: [
      ['', 'As the file shows'],
      ['.', 'Point: 1,299.00'],
      [',', 'Comma: 1.299,00'],
    ],
    halfWidth: true,
  },
  { name: 'encoding', blank: 'omit', hint: 'Only if letters look wrong, such as windows-1250.', halfWidth: true },
  { name: 'stockCount', kind: 'checkbox', label: "This is a stock count: set all stock to the file's figures" },
];

/** A file is first read in a dry run. Correcting and confirming run the same file again. */
@Injectable()
export class ImportPages {
  constructor(
    private readonly productImportsService: ProductImportsService,
    private readonly productExportsService: ProductExportsService,
  ) {}

  @WebPage(PATH, 'products:import', { menu: ['Catalogue', 'Import and export', 30], uploadBytes: MAX_FILE_BYTES })
  async list(visit: Visit): Promise<View> {
    const upload = visit.form({
      submit: 'Read the file',
      fields: [
        {
          name: 'file',
          kind: 'file',
          accept: '.csv,.tsv,.txt,.xlsx',
          hint: `A Shopify or WooCommerce export, or a plain list. CSV or XLSX, at most ${MAX_FILE_BYTES / 2 ** 20} MiB. Nothing changes until you confirm.`,
        },
      ],
      run: async (_, { file }) => ({
        to: `${PATH}/${(await this.productImportsService.queue(file, { dryRun: true })).id}`,
      }),
    });
    const list = listing(
      visit,
      await this.productImportsService.list(visit.listQuery(ProductImportQuery)),
      [
        ['When', (one) => link(`${PATH}/${one.id}`, visit.format.time(one.createdAt))],
        ['Kind', (one) => (one.dryRun ? 'Preview' : 'Import')],
        ['Status', (one) => badge(one.status)],
        ['Products', (one) => one.counts?.products ?? '–', 'number'],
        ['Warnings', (one) => one.problemCount, 'number'],
      ],
      'No imports yet. Choose a file above.',
    );
    const download = html`<p>The whole catalogue, in a form that can be imported again.</p>
      <p class="actions">
        ${button('/admin/export?format=csv', 'CSV', 'quiet')}${button('/admin/export?format=xlsx', 'Excel', 'quiet')}
      </p>`;
    return {
      title: 'Import and export',
      body: columns(
        [card('Import', upload), card('The last 30 days', list)],
        [visit.may('products:export') && card('Export', download)],
      ),
    };
  }

  @WebPage('/admin/export', 'products:export')
  async export(visit: Visit): Promise<StreamableFile> {
    const { format } = visit.query(ExportQuery, ['format']);
    return download(await this.productExportsService.export(format), TABLE_TYPES[format], `products.${format}`);
  }

  @WebPage(`${PATH}/:id`, 'products:import')
  async show(visit: Visit): Promise<View> {
    const run = await this.productImportsService.get(visit.id());
    const frame = {
      title: run.dryRun ? 'Preview of an import' : 'Import',
      back: ['Import and export', PATH] as [string, string],
    };
    if (run.status === 'queued' || run.status === 'running') {
      const bar = html`<progress max="100" value="${run.progress}" aria-label="Progress"></progress>
        <p>${run.progress}%. You can leave this page; it goes on without you. ${link(visit.url, 'Reload')}</p>`;
      return {
        ...frame,
        body: live({ state: String(run.progress) }, card(run.dryRun ? 'Reading the file' : 'Importing', bar)),
      };
    }
    const options = await this.productImportsService.optionsOf(run.id);
    const again = async (next: ImportOptions): Promise<PageRedirect> => ({
      to: `${PATH}/${(await this.productImportsService.queueAgain(run.id, next)).id}`,
    });
    const confirm =
      run.dryRun &&
      run.status === 'succeeded' &&
      visit.form({ submit: 'Import these products', run: () => again({ ...options, dryRun: false }) });
    const mapping = run.dryRun && card('How the columns were read', this.mapping(visit, run, options, again));
    return {
      ...frame,
      body: live(
        false,
        columns([card(headingOf(run), resultOf(run), confirm), mapping], [card('Warnings', problemsOf(run))]),
      ),
    };
  }

  private mapping(
    visit: Visit,
    result: ProductImportDto,
    options: ImportOptions,
    again: (options: ImportOptions) => Promise<PageRedirect>,
  ): Html {
    const [headers, read] = [result.headers ?? [], result.columns ?? {}];
    const choices: Choice[] = [
      ['', 'Not read'],
      ...[...new Set(headers.filter(Boolean))].map((header): Choice => [header, header]),
    ];
    const fields = headers.length > 0 ? FIELDS : [];
    return visit.form({
      submit: 'Read it again',
      quiet: true,
      dto: ImportUploadDto,
      values: { ...read, ...options },
      fields: [
        ...fields.map((name): Field => ({
          name,
          label: LABELS[name],
          kind: 'select',
          blank: 'empty',
          choices,
          halfWidth: true,
        })),
        ...OPTIONS,
      ],
      prepare: ({ decimalMark, encoding, stockCount, ...chosen }) => {
        const corrected = Object.entries(chosen).filter(([name, header]) => header !== (read[name] ?? ''));
        return {
          decimalMark,
          encoding,
          stockCount,
          dryRun: true,
          columns: JSON.stringify({ ...options.columns, ...Object.fromEntries(corrected) }),
        };
      },
      run: again,
    });
  }
}

function headingOf({ status, dryRun }: ProductImportDto): string {
  return status === 'failed' ? 'Nothing was imported' : dryRun ? 'What it would do' : 'Imported';
}

function resultOf({ counts, format, problems, headers }: ProductImportDto): Html {
  const reason = problems[0]?.message.replace(/ Give it in "columns".*/s, '');
  if (!counts) return html`<p class="notice bad">${reason}${headers && ' Choose the columns below.'}</p>`;
  return facts([
    [
      'Read as',
      { shopify: 'A Shopify export', woocommerce: 'A WooCommerce export', list: 'A plain list' }[format ?? 'list'],
    ],
    ['Products', `${counts.products}: ${counts.productsCreated} new, ${counts.productsUpdated} changed`],
    ['Variants', `${counts.variants}: ${counts.variantsCreated} new, ${counts.variantsUpdated} changed`],
    ['New categories', counts.categoriesCreated],
  ]);
}

function problemsOf({ problems, problemCount }: ProductImportDto): Html {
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
