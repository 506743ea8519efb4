import { Body, Controller, Get, Post, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { DateRangeQuery } from '#core/database/paging/list-query.dto.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { CurrentViewer, type Viewer } from '#modules/orders/guests/viewer.js';
import { InvoiceDto, InvoicePageDto, InvoiceQuery, NewInvoiceDto, OrderInvoiceQuery } from './invoices.dto.js';
import { AlreadyInvoiced, InvoicesOff, NotInvoiceable, NotReissuable } from './invoices.errors.js';
import { INVOICE_TYPES, InvoicesService } from './invoices.service.js';
import { InvoicingService } from './invoicing.service.js';

const READERS = 'For whoever may read its order.';

@ApiTags('Invoices')
@Controller()
export class InvoicesController {
  constructor(
    private readonly invoicesService: InvoicesService,
    private readonly invoicingService: InvoicingService,
  ) {}

  @Get('orders/:id/invoices')
  @Endpoint({
    id: 'listOrderInvoices',
    summary: "List an order's invoices and credit notes, oldest first",
    description: 'For whoever may read the order. A job issues them, moments after the payment or the refund.',
    access: 'public',
    returns: InvoicePageDto,
  })
  listOf(
    @CurrentViewer() viewer: Viewer,
    @IdParam() id: string,
    @Query() query: OrderInvoiceQuery,
  ): Promise<InvoicePageDto> {
    return this.invoicesService.listOf(viewer, id, query);
  }

  @Post('orders/:id/invoices')
  @Endpoint({
    id: 'issueInvoice',
    example: {},
    summary: 'Issue an invoice before payment, or for an order from before invoices were on',
    description: 'It is mailed to the customer. If the order is cancelled or expires unpaid, a credit note cancels it.',
    access: 'invoices:write',
    returns: InvoiceDto,
    created: '/invoices/{id}',
    errors: [InvoicesOff, AlreadyInvoiced, NotInvoiceable],
  })
  issue(@IdParam() id: string, @Body() invoice: NewInvoiceDto): Promise<InvoiceDto> {
    return this.invoicingService.issue(id, invoice);
  }

  @Get('invoices')
  @Endpoint({
    id: 'listInvoices',
    summary: 'List all invoices and credit notes',
    access: 'orders:read',
    returns: InvoicePageDto,
  })
  list(@Query() query: InvoiceQuery): Promise<InvoicePageDto> {
    return this.invoicesService.list(query);
  }

  @Get('invoices/:id')
  @Endpoint({
    id: 'getInvoice',
    summary: 'Read an invoice or a credit note',
    description: READERS,
    access: 'public',
    returns: InvoiceDto,
  })
  get(@CurrentViewer() viewer: Viewer, @IdParam() id: string): Promise<InvoiceDto> {
    return this.invoicesService.get(viewer, id);
  }

  @Get('invoices/:id/pdf')
  @Endpoint({
    id: 'getInvoicePdf',
    summary: 'Download a document as a Factur-X PDF',
    description: `${READERS} Without \`hasXml\`, it is a plain PDF.`,
    access: 'public',
    files: [INVOICE_TYPES.pdf],
  })
  pdf(@CurrentViewer() viewer: Viewer, @IdParam() id: string): Promise<StreamableFile> {
    return this.invoicesService.download(viewer, id, 'pdf');
  }

  @Get('invoices/:id/xml')
  @Endpoint({
    id: 'getInvoiceXml',
    summary: "Download a document's EN 16931 XML (CII) alone",
    description: `${READERS} Without \`hasXml\`, the answer is 404.`,
    access: 'public',
    files: [INVOICE_TYPES.xml],
  })
  xml(@CurrentViewer() viewer: Viewer, @IdParam() id: string): Promise<StreamableFile> {
    return this.invoicesService.download(viewer, id, 'xml');
  }

  @Post('invoices/:id/reissue')
  @Endpoint({
    id: 'reissueInvoice',
    summary: 'Mend a wrong address with a credit note and a new invoice',
    description:
      "The answer is the new invoice, which has the store's present details. Both are mailed to the customer.",
    access: 'invoices:write',
    returns: InvoiceDto,
    created: '/invoices/{id}',
    errors: [NotReissuable],
  })
  reissue(@IdParam() id: string, @Body() invoice: NewInvoiceDto): Promise<InvoiceDto> {
    return this.invoicingService.reissue(id, invoice);
  }

  @Get('invoice-export')
  @Endpoint({
    id: 'exportInvoices',
    summary: "Download a period's documents as one ZIP file",
    description: 'It has each PDF, and `invoices.csv`, which lists them.',
    access: 'invoices:export',
    files: [INVOICE_TYPES.zip],
  })
  export(@Query() period: DateRangeQuery): Promise<StreamableFile> {
    return this.invoicesService.export(period);
  }
}
