import { Injectable, StreamableFile } from '@nestjs/common';
import { DateRangeQuery } from '#core/database/paging/list-query.dto.js';
import { InvoiceQuery } from '#modules/invoices/invoices.dto.js';
import { InvoicesService } from '#modules/invoices/invoices.service.js';
import { invoiceColumns } from './invoice-table.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, link, listing } from '#web/kit/widgets.js';

const PERIOD = ['from', 'to'];

@Injectable()
export class InvoicePages {
  constructor(private readonly invoicesService: InvoicesService) {}

  @WebPage('/admin/invoices', 'orders:read', { menu: ['Store', 'Invoices', 27] })
  async list(visit: Visit): Promise<View> {
    const page = await this.invoicesService.list(visit.listQuery(InvoiceQuery, PERIOD));
    const list = listing(
      visit,
      page,
      invoiceColumns(visit.format).toSpliced(1, 0, [
        'Order',
        ({ orderId, orderNumber }) => link(`/admin/orders/${orderId}`, orderNumber),
      ]),
      'No invoices yet. While they are on in the settings, each paid order gets one.',
      PERIOD.map((name) => ({ name, kind: 'date' })),
    );
    const actions =
      visit.may('invoices:export') &&
      page.items.length > 0 &&
      button(visit.url.replace(/^[^?]*/, '/admin/invoices.zip'), 'Export as ZIP', 'quiet');
    return { title: 'Invoices', actions, body: card(undefined, list) };
  }

  @WebPage('/admin/invoices.zip', 'invoices:export')
  export(visit: Visit): Promise<StreamableFile> {
    return this.invoicesService.export(visit.query(DateRangeQuery, PERIOD));
  }

  @WebPage('/admin/invoices/:id/pdf', 'orders:read')
  pdf(visit: Visit): Promise<StreamableFile> {
    return this.invoicesService.download({ caller: visit.user }, visit.id(), 'pdf');
  }

  @WebPage('/admin/invoices/:id/xml', 'orders:read')
  xml(visit: Visit): Promise<StreamableFile> {
    return this.invoicesService.download({ caller: visit.user }, visit.id(), 'xml');
  }
}
