import { Injectable } from '@nestjs/common';
import { html, type Html } from '#core/common/html.js';
import { MAX_FILE_BYTES } from '#core/files/tables/table.js';
import {
  type HistoryImportDto,
  HistoryImportQuery,
  type HistoryKind,
  OrderImportUploadDto,
} from '#modules/history-imports/history-imports.dto.js';
import { HistoryImportsService } from '#modules/history-imports/history-imports.service.js';
import { ImportFormats } from '#modules/product-files/platforms/import-formats.js';
import type { Field } from '#web/kit/field.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, card, columns, facts, link, listing, live } from '#web/kit/widgets.js';
import {
  BACK_TO_IMPORTS,
  DECIMAL_MARK,
  ENCODING,
  fileField,
  headingOf,
  problemsOf,
  progressOf,
} from './import-parts.js';

export const HISTORY_PATHS = { customers: '/admin/customer-imports', orders: '/admin/order-imports' };

const DATE_ORDER: Field = {
  name: 'dateOrder',
  kind: 'select',
  blank: 'omit',
  choices: [
    ['', 'As the file shows'],
    ['dmy', 'Day first: 31/12/2027'],
    ['mdy', 'Month first: 12/31/2027'],
  ],
  halfWidth: true,
};
const FIELDS = {
  customers: [
    fileField("Shopify's or WooCommerce's customers. They get no mail, and set a password by reset."),
    ENCODING,
  ],
  orders: [
    fileField("Shopify's or WooCommerce's orders. Import the products first."),
    DECIMAL_MARK,
    DATE_ORDER,
    ENCODING,
  ],
};

/** A file of customers or orders is first read in a dry run. Confirming runs the same file again. */
@Injectable()
export class HistoryImportPages {
  constructor(
    private readonly historyImportsService: HistoryImportsService,
    private readonly importFormats: ImportFormats,
  ) {}

  @WebPage(HISTORY_PATHS.customers, 'customers:import', { uploadBytes: MAX_FILE_BYTES })
  listOfCustomers(visit: Visit): Promise<View> {
    return this.list('customers', visit);
  }

  @WebPage(`${HISTORY_PATHS.customers}/:id`, 'customers:import')
  showOfCustomers(visit: Visit): Promise<View> {
    return this.show('customers', visit);
  }

  @WebPage(HISTORY_PATHS.orders, 'orders:import', { uploadBytes: MAX_FILE_BYTES })
  listOfOrders(visit: Visit): Promise<View> {
    return this.list('orders', visit);
  }

  @WebPage(`${HISTORY_PATHS.orders}/:id`, 'orders:import')
  showOfOrders(visit: Visit): Promise<View> {
    return this.show('orders', visit);
  }

  private async list(kind: HistoryKind, visit: Visit): Promise<View> {
    const path = HISTORY_PATHS[kind];
    const upload = visit.form({
      submit: 'Read the file',
      dto: OrderImportUploadDto,
      fields: FIELDS[kind],
      run: async (options, { file }) => ({
        to: `${path}/${(await this.historyImportsService.queue(kind, file, { ...options, dryRun: true })).id}`,
      }),
    });
    const list = listing(
      visit,
      await this.historyImportsService.list(kind, visit.listQuery(HistoryImportQuery)),
      [
        ['When', (one) => link(`${path}/${one.id}`, visit.format.time(one.createdAt))],
        ['Kind', (one) => (one.dryRun ? 'Preview' : 'Import')],
        ['Status', (one) => badge(one.status)],
        ['New', (one) => one.counts?.created ?? '–', 'number'],
        ['Warnings', (one) => one.problemCount, 'number'],
      ],
      'No imports yet. Choose a file above.',
    );
    return {
      title: `Import ${kind}`,
      back: visit.may('products:import') ? BACK_TO_IMPORTS : undefined,
      body: html`${card(undefined, upload)}${card('The last 30 days', list)}`,
    };
  }

  private async show(kind: HistoryKind, visit: Visit): Promise<View> {
    const [path, run] = [HISTORY_PATHS[kind], await this.historyImportsService.get(kind, visit.id())];
    const frame = {
      title: run.dryRun ? 'Preview of an import' : 'Import',
      back: [`Import ${kind}`, path] as [string, string],
    };
    if (run.status === 'queued' || run.status === 'running')
      return { ...frame, body: progressOf(visit, run.dryRun ? 'Reading the file' : 'Importing', run.progress) };
    const confirm =
      run.dryRun &&
      run.status === 'succeeded' &&
      visit.form({
        submit: `Import these ${kind}`,
        run: async () => ({ to: `${path}/${(await this.historyImportsService.confirm(kind, run.id)).id}` }),
      });
    return {
      ...frame,
      body: live(
        false,
        columns([card(headingOf(run), this.resultOf(run), confirm)], [card('Warnings', problemsOf(run))]),
      ),
    };
  }

  private resultOf({ counts, format, problems, unreadColumns }: HistoryImportDto): Html {
    if (!counts) return html`<p class="notice bad">${problems[0]?.message}</p>`;
    return facts([
      ['Read as', this.importFormats.labelOf(format ?? '')],
      ['New', counts.created],
      counts.updated > 0 && ['Changed since', counts.updated],
      ['Already here', counts.unchanged],
      ['Skipped', counts.skipped],
      counts.productsCreated > 0 && ['Archived products for unknown items', counts.productsCreated],
      unreadColumns.length > 0 && ['Columns not read', unreadColumns.join(', ')],
    ]);
  }
}
