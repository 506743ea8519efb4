import { Injectable } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { InvoiceDto, NewInvoiceDto, OrderInvoiceQuery } from '#modules/invoices/invoices.dto.js';
import { InvoicesService } from '#modules/invoices/invoices.service.js';
import { currentInvoice, InvoicingService } from '#modules/invoices/invoicing.service.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { addressFields, addressValues, withAddresses } from '#web/kit/address-fields.js';
import { invoiceColumns } from './invoice-table.js';
import { Visit } from '#web/kit/visit.js';
import { card, table } from '#web/kit/widgets.js';

/** An order's invoices and credit notes, and the form to issue or to mend one. */
@Injectable()
export class InvoicesCard {
  constructor(
    private readonly invoicesService: InvoicesService,
    private readonly invoicingService: InvoicingService,
    private readonly settings: Settings,
  ) {}

  async render(visit: Visit, order: OrderDto): Promise<Html | false> {
    const invoices = await allItems((page) =>
      this.invoicesService.listOf({ caller: visit.user }, order.id, { ...new OrderInvoiceQuery(), ...page }),
    );
    if (invoices.length === 0 && !this.settings.store.invoices) return false;
    const current = currentInvoice(invoices);
    const canIssue =
      this.settings.store.invoices &&
      order.importedNumber === null &&
      (order.status === 'pending' || order.paymentStatus !== 'unpaid');
    return card(
      'Invoices',
      table(invoices, invoiceColumns(visit.format), 'None yet.'),
      visit.may('invoices:write') &&
        (current ? this.reissueForm(visit, order, current) : canIssue && this.issueForm(visit, order)),
    );
  }

  private issueForm(visit: Visit, order: OrderDto): Html {
    return visit.form({
      submit: 'Issue the invoice',
      confirm: 'It takes the next number and is mailed to the customer. It cannot be changed afterwards.',
      run: async () => `Invoice ${(await this.invoicingService.issue(order.id, {})).number} is issued.`,
    });
  }

  private reissueForm(visit: Visit, order: OrderDto, invoice: InvoiceDto): Html {
    return visit.form({
      name: `reissue-${invoice.id}`,
      submit: 'Credit it, and issue a new invoice',
      collapsedLabel: 'Mend the address on the invoice…',
      dto: NewInvoiceDto,
      values: addressValues('billingAddress', order.billingAddress ?? order.shippingAddress),
      fields: [
        ...addressFields('billingAddress'),
        order.taxExemption !== null && {
          name: 'vatId',
          label: "The buyer's VAT id",
          blank: 'omit',
          hint: 'Only if it was wrong.',
        },
      ],
      prepare: withAddresses,
      run: async (request) => {
        const { number } = await this.invoicingService.reissue(invoice.id, request);
        return `Invoice ${number} replaces ${invoice.number}, and the customer gets it by mail.`;
      },
    });
  }
}
