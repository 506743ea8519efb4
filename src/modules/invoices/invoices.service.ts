import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { ZipFile } from 'yazl';
import { found, NotFound } from '#core/common/common.errors.js';

import { Settings } from '#core/config/settings.js';
import { DateRangeQuery } from '#core/database/paging/list-query.dto.js';
import { allItems, mapPage, type Page } from '#core/database/paging/page.dto.js';
import { writeTable } from '#core/files/tables/write-table.js';
import { download } from '#core/http/download.js';
import { assertIdentified, type Viewer } from '#modules/orders/guests/viewer.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { StoreService } from '#modules/store/store.service.js';
import { PersonalData } from '#modules/users/personal-data.js';
import { invoicePdf } from './files/invoice-pdf.js';
import { invoiceXml } from './files/invoice-xml.js';
import type { Buyer } from './invoice-content.js';
import { invoiceTable, toListed } from './invoice-table.js';
import { hasXml, toInvoiceDto } from './invoice-view.js';
import { InvoiceDto, InvoiceQuery, OrderInvoiceQuery } from './invoices.dto.js';
import { type InvoiceFiles, InvoicesRepository } from './invoices.repository.js';

export const INVOICE_TYPES = { pdf: 'application/pdf', xml: 'application/xml', zip: 'application/zip' };

export interface InvoiceFile {
  name: string;
  type: string;
  bytes: Buffer;
}

/** Reads documents and their files. Whoever may read an order may read its documents. */
@Injectable()
export class InvoicesService {
  constructor(
    private readonly invoicesRepository: InvoicesRepository,
    private readonly ordersService: OrdersService,
    private readonly storeService: StoreService,
    private readonly settings: Settings,
  ) {}

  async get(viewer: Viewer, id: string): Promise<InvoiceDto> {
    assertIdentified(viewer);
    const invoice = await this.read(id);
    await this.ordersService.readFor(viewer, invoice.orderId);
    return invoice;
  }

  /** For code that acts for no caller. */
  async read(id: string): Promise<InvoiceDto> {
    return toInvoiceDto(found(await this.invoicesRepository.find(id), 'invoice'));
  }

  async list(query: InvoiceQuery): Promise<Page<InvoiceDto>> {
    return mapPage(await this.invoicesRepository.list(query), toInvoiceDto);
  }

  async listOf(viewer: Viewer, orderId: string, query: OrderInvoiceQuery): Promise<Page<InvoiceDto>> {
    await this.ordersService.readFor(viewer, orderId);
    return mapPage(await this.invoicesRepository.list(query, orderId), toInvoiceDto);
  }

  async download(viewer: Viewer, id: string, format: 'pdf' | 'xml'): Promise<StreamableFile> {
    const { name, type, bytes } = await this.fileOf(await this.get(viewer, id), format);
    return download(Readable.from([bytes]), type, name);
  }

  /** The files are made when first needed, as a rule for the mail. If two make them at once, both get the stored ones. */
  async fileOf({ id, number }: InvoiceDto, format: 'pdf' | 'xml'): Promise<InvoiceFile> {
    const bytes = ((await this.invoicesRepository.findFiles(id)) ?? (await this.makeFiles(id)))[format];
    if (!bytes) throw new NotFound('This document has no XML, since EN 16931 has no third decimal.');
    return { name: `${number}.${format}`, type: INVOICE_TYPES[format], bytes };
  }

  /** A ZIP file of a period's PDFs, with a list of them as CSV. It holds one PDF in memory at a time. */
  async export(period: DateRangeQuery): Promise<StreamableFile> {
    const invoices = await allItems(async (page) =>
      mapPage(await this.invoicesRepository.list({ ...period, ...page, sort: 'createdAt' }), toListed),
    );
    const zip = new ZipFile();
    const output = zip.outputStream as Readable;
    zip.on('error', (error: Error) => output.destroy(error));
    zip.addReadStream(writeTable('csv', invoiceTable(invoices, this.settings.store.timeZone)), 'invoices.csv');
    for (const invoice of invoices)
      zip.addReadStreamLazy(`${invoice.number}.pdf`, { mtime: invoice.issuedAt, compress: false }, (give) => {
        this.fileOf(invoice, 'pdf').then(
          ({ bytes }) => {
            give(null, Readable.from([bytes]));
          },
          (error: unknown) => output.destroy(error as Error),
        );
      });
    zip.end();
    return download(output, INVOICE_TYPES.zip, 'invoices.zip');
  }

  @PersonalData('invoices')
  async ofCustomer(customerId: string): Promise<(InvoiceDto & Buyer)[]> {
    const invoices = await this.invoicesRepository.ofCustomer(customerId);
    return invoices.map((invoice) => ({ ...toInvoiceDto(invoice), ...invoice.content.buyer }));
  }

  private async makeFiles(id: string): Promise<InvoiceFiles> {
    const invoice = found(await this.invoicesRepository.find(id), 'invoice');
    const logo = this.settings.store.logoId === null ? null : await this.storeService.getLogo();
    const xml = hasXml(invoice) ? await invoiceXml(invoice) : null;
    await this.invoicesRepository.storeFiles(id, { xml, pdf: await invoicePdf(invoice, xml, logo) });
    return found(await this.invoicesRepository.findFiles(id), 'invoice');
  }
}

/** Credit notes are negative here, so that the columns can be summed. */
