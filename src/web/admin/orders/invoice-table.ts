import { Html, html } from '#core/common/html.js';
import { InvoiceDto } from '#modules/invoices/invoices.dto.js';
import { Format } from '#web/kit/format.js';
import { link, type TableColumn } from '#web/kit/widgets.js';

/** Documents with links to their files. */
export function invoiceColumns(format: Format): TableColumn<InvoiceDto>[] {
  const file = ({ id }: InvoiceDto, type: string, text: string): Html => link(`/admin/invoices/${id}/${type}`, text);
  return [
    [
      'Document',
      (invoice) =>
        html`${file(invoice, 'pdf', `${invoice.kind === 'invoice' ? 'Invoice' : 'Credit note'} ${invoice.number}`)}
        ${invoice.hasXml && html`(${file(invoice, 'xml', 'XML')})`}`,
    ],
    ['Issued', (invoice) => format.time(invoice.issuedAt)],
    ['Total', ({ kind, total }) => format.money(kind === 'invoice' ? total : -total), 'number'],
  ];
}
