import { Html, html } from '#core/common/html.js';
import { InvoiceDto } from '#modules/invoices/invoices.dto.js';
import { Format } from './format.js';
import { link, type TableColumn } from './widgets.js';

/** Documents with links to their files. `query` is added to each link, such as a guest's token. */
export function invoiceColumns(format: Format, area: 'admin' | 'account', query = ''): TableColumn<InvoiceDto>[] {
  const file = ({ id }: InvoiceDto, type: string, text: string): Html =>
    link(`/${area}/invoices/${id}/${type}${query}`, text);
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
