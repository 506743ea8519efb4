import { Injectable, StreamableFile } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { OrderInvoiceQuery } from '#modules/invoices/invoices.dto.js';
import { InvoicesService } from '#modules/invoices/invoices.service.js';
import type { Viewer } from '#modules/orders/guests/viewer.js';
import { invoiceColumns } from '#web/kit/invoice-table.js';
import { WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, table } from '#web/kit/widgets.js';

@Injectable()
export class OwnInvoicePages {
  constructor(private readonly invoicesService: InvoicesService) {}

  @WebPage('/account/invoices/:id/pdf', 'public')
  pdf(visit: Visit): Promise<StreamableFile> {
    return this.invoicesService.download({ caller: visit.caller, token: visit.param('token') }, visit.id(), 'pdf');
  }

  @WebPage('/account/invoices/:id/xml', 'public')
  xml(visit: Visit): Promise<StreamableFile> {
    return this.invoicesService.download({ caller: visit.caller, token: visit.param('token') }, visit.id(), 'xml');
  }

  /** For the order's page. */
  async card(visit: Visit, viewer: Viewer, orderId: string): Promise<Html | false> {
    const invoices = await allItems((page) =>
      this.invoicesService.listOf(viewer, orderId, { ...new OrderInvoiceQuery(), ...page }),
    );
    const query = viewer.token === undefined ? '' : `?token=${encodeURIComponent(viewer.token)}`;
    return invoices.length > 0 && card('Invoices', table(invoices, invoiceColumns(visit.format, 'account', query)));
  }
}
