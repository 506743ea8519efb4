import { Injectable, StreamableFile } from '@nestjs/common';

import { allItems } from '#core/database/paging/page.dto.js';
import { OrderInvoiceQuery } from '#modules/invoices/invoices.dto.js';
import { InvoicesService } from '#modules/invoices/invoices.service.js';
import type { Viewer } from '#modules/orders/guests/viewer.js';

import { WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';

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
  async linksOf(viewer: Viewer, orderId: string): Promise<object[]> {
    const invoices = await allItems((page) =>
      this.invoicesService.listOf(viewer, orderId, { ...new OrderInvoiceQuery(), ...page }),
    );
    const query = viewer.token === undefined ? '' : `?token=${encodeURIComponent(viewer.token)}`;
    return invoices.map((invoice) => ({
      ...invoice,
      pdfUrl: `/account/invoices/${invoice.id}/pdf${query}`,
      xmlUrl: invoice.hasXml && `/account/invoices/${invoice.id}/xml${query}`,
    }));
  }
}
