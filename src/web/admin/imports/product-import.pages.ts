import { Injectable, type StreamableFile } from '@nestjs/common';
import { html, type Html } from '#core/common/html.js';
import { MAX_FILE_BYTES, TABLE_TYPES } from '#core/files/tables/table.js';
import { download } from '#core/http/download.js';
import { ProductExportsService } from '#modules/product-files/export/product-exports.service.js';
import { type ImportOptions, ImportUploadDto } from '#modules/product-files/import-options.dto.js';
import { ExportQuery, type ProductImportDto, ProductImportQuery } from '#modules/product-files/product-imports.dto.js';
import { ImportFormats } from '#modules/product-files/platforms/import-formats.js';
import { ProductImportsService } from '#modules/product-files/product-imports.service.js';
import { FIELDS } from '#modules/product-files/reading/headers.js';
import { WEIGHT_UNITS } from '#modules/product-files/reading/weights.js';
import type { Choice, Field } from '#web/kit/field.js';
import { type PageRedirect, type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, columns, facts, link, listing, live, paragraph } from '#web/kit/widgets.js';
import { HISTORY_PATHS } from './history-import.pages.js';
import { PICTURES_PATH } from './image-fetch.pages.js';
import {
  BACK_TO_IMPORTS,
  DECIMAL_MARK,
  ENCODING,
  fileField,
  headingOf,
  IMPORTS_PATH as PATH,
  problemsOf,
  progressOf,
} from './import-parts.js';
import { changesCard, samplesCard } from './import-preview.js';
const LABELS: Record<string, string | undefined> = {
  sku: 'SKU',
  isbn: 'ISBN',
  isbn13: 'ISBN-13',
  body: 'Description',
  compareAtPrice: 'Former price',
  id: 'Id in the file',
};

const OPTIONS: Field[] = [
  DECIMAL_MARK,
  ENCODING,
  {
    name: 'weightUnit',
    kind: 'select',
    blank: 'omit',
    choices: [['', 'As the file shows'], ...WEIGHT_UNITS.map((unit): Choice => [unit, unit])],
    halfWidth: true,
  },
  {
    name: 'imageBaseUrl',
    label: "The pictures' folder",
    blank: 'omit',
    hint: 'Its address, if the file gives pictures only by name.',
    halfWidth: true,
  },
  {
    name: 'ignoreCurrency',
    kind: 'checkbox',
    label: "Take the prices as the store's currency, whichever the file names",
  },
  { name: 'stockCount', kind: 'checkbox', label: "This is a stock count: set all stock to the file's figures" },
];

/** A file is first read in a dry run. Correcting and confirming run the same file again. */
@Injectable()
export class ProductImportPages {
  constructor(
    private readonly productImportsService: ProductImportsService,
    private readonly productExportsService: ProductExportsService,
    private readonly importFormats: ImportFormats,
  ) {}

  @WebPage(PATH, 'products:import', { menu: ['Catalogue', 'Import and export', 30], uploadBytes: MAX_FILE_BYTES })
  async list(visit: Visit): Promise<View> {
    const upload = visit.form({
      submit: 'Read the file',
      fields: [fileField("Another shop's export of products, a plain list, or SKUs with prices or stock.")],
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
        [card('The rest of the old shop', restOf(visit)), visit.may('products:export') && card('Export', download)],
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
      back: BACK_TO_IMPORTS,
    };
    if (run.status === 'queued' || run.status === 'running')
      return { ...frame, body: progressOf(visit, run.dryRun ? 'Reading the file' : 'Importing', run.progress) };
    const options = await this.productImportsService.optionsOf(run.id);
    const again = async (next: ImportOptions): Promise<PageRedirect> => ({
      to: `${PATH}/${(await this.productImportsService.queueAgain(run.id, next)).id}`,
    });
    const confirm =
      run.dryRun &&
      run.status === 'succeeded' &&
      visit.form({ submit: 'Import these products', run: () => again({ ...options, dryRun: false }) });
    const mapping = run.dryRun && card('How the columns were read', this.mapping(visit, run, options, again));
    const result = card(headingOf(run), resultOf(run, this.importFormats.labelOf(run.format ?? 'list')), confirm);
    const main = [result, changesCard(run.changes, run.dryRun), samplesCard(visit, run.samples), mapping];
    return { ...frame, body: live(false, columns(main, [card('Warnings', problemsOf(run))])) };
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
      prepare: (given) => {
        const isOption = ([name]: [string, unknown]): boolean => OPTIONS.some((option) => option.name === name);
        const entries = Object.entries(given);
        const corrected = entries.filter((entry) => !isOption(entry) && entry[1] !== (read[entry[0]] ?? ''));
        return {
          ...Object.fromEntries(entries.filter(isOption)),
          dryRun: true,
          columns: JSON.stringify({ ...options.columns, ...Object.fromEntries(corrected) }),
        };
      },
      run: again,
    });
  }
}

function restOf(visit: Visit): (Html | false)[] {
  return [
    paragraph(link(PICTURES_PATH, 'Fetch its pictures')),
    visit.may('customers:import') && paragraph(link(HISTORY_PATHS.customers, 'Import its customers')),
    visit.may('orders:import') && paragraph(link(HISTORY_PATHS.orders, 'Import its past orders')),
  ];
}

function resultOf(
  { counts, problems, headers, unreadColumns, draftReasons, unknownSkus }: ProductImportDto,
  format: string,
): Html {
  const reason = problems[0]?.message.replace(/ Give it in "columns".*/s, '');
  if (!counts) return html`<p class="notice bad">${reason}${headers && ' Choose the columns below.'}</p>`;
  const drafts =
    draftReasons.length > 0 &&
    html`<p class="notice bad">New products come in as drafts. ${draftReasons.join(' ')}</p>`;
  return html`${drafts}${facts([
    ['Read as', format],
    ['Products', `${counts.products}: ${counts.productsCreated} new, ${counts.productsUpdated} changed`],
    ['Variants', `${counts.variants}: ${counts.variantsCreated} new, ${counts.variantsUpdated} changed`],
    ['New categories', counts.categoriesCreated],
    unknownSkus.length > 0 && [
      'Unknown SKUs',
      `${unknownSkus.slice(0, 100).join(', ')}${unknownSkus.length > 100 ? ', …' : ''}`,
    ],
    unreadColumns.length > 0 && ['Columns not read', unreadColumns.join(', ')],
  ])}`;
}
