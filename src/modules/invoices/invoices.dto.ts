import { ApiSchema } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  BooleanField,
  CurrencyField,
  EnumField,
  IdField,
  MoneyField,
  ObjectField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { AddressDto } from '#modules/orders/address.dto.js';
import { INVOICE_KINDS, INVOICE_REASONS, type InvoiceKind, type InvoiceReason } from './invoice.entity.js';

nameEnum(
  INVOICE_KINDS,
  'InvoiceKind',
  'Whether a document charges or credits. Each kind has its own series of numbers.',
);
nameEnum(INVOICE_REASONS, 'InvoiceReason', 'Why an invoice or a credit note was issued.');

@ApiSchema({ description: 'An invoice or a credit note. It never changes.' })
export class InvoiceDto {
  @IdField()
  id!: string;

  @EnumField(INVOICE_KINDS)
  kind!: InvoiceKind;

  @EnumField(INVOICE_REASONS, {
    description:
      'An invoice is for the `sale`, or reverses the credit note of a refund that failed later. A credit note is for a `refund`, or is the `cancellation` of a whole invoice.',
  })
  reason!: InvoiceReason;

  @TextField({ max: 50, example: 'INV-000042', description: 'It ends in a running number.' })
  number!: string;

  @IdField()
  orderId!: string;

  @TextField({ max: 20, example: '1001' })
  orderNumber!: string;

  @IdField({ nullable: true })
  refundId!: string | null;

  @IdField({ nullable: true, description: 'The document that this one credits, replaces or reverses.' })
  precedingId!: string | null;

  @MoneyField({ example: 7920, description: 'With tax. It is positive on a credit note too.' })
  total!: number;

  @MoneyField({ example: 1265 })
  taxTotal!: number;

  @CurrencyField()
  currency!: string;

  @BooleanField({ description: 'False in a currency with three decimals, which EN 16931 cannot express.' })
  hasXml!: boolean;

  @TimeField()
  issuedAt!: Date;
}

export class InvoicePageDto extends PageOf(InvoiceDto) {}

export class OrderInvoiceQuery extends ListQuery('OrderInvoice', 'createdAt') {}

export class InvoiceQuery extends ListQuery('Invoice') {
  @EnumField(INVOICE_KINDS, { optional: true })
  kind?: InvoiceKind;
}

@ApiSchema({ description: 'An invoice to issue.' })
export class NewInvoiceDto {
  @ObjectField(AddressDto, {
    optional: true,
    description:
      "Whom to bill, on this and the order's later invoices. By default the order's billing address, or else its shipping address.",
  })
  billingAddress?: AddressDto;

  @TextField({
    max: 50,
    optional: true,
    example: 'FR12345678901',
    description: "Mends the buyer's, on an order that is exempt or reverse-charged.",
  })
  vatId?: string;
}
