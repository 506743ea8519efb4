// What the PDF and the XML both say in words.
import { isISO31661Alpha2 } from 'class-validator';
import { Translator } from '#core/language/translator.js';
import type { InvoiceContent, InvoiceLine } from '../invoice-content.js';
import { Invoice } from '../invoice.entity.js';
import { de } from '../messages/de.js';
import { en } from '../messages/en.js';
import { es } from '../messages/es.js';
import { fr } from '../messages/fr.js';

export type InvoiceTranslator = Translator<typeof en>;

/** A VAT category of EN 16931, and for one without tax the reason. */
export interface TaxCategory {
  code: 'S' | 'Z' | 'E' | 'AE' | 'G';
  reason?: string;
}

/** With Monaco, which counts as France for VAT. */
const EU = 'AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IT LT LU LV MC MT NL PL PT RO SE SI SK'.split(' ');

export function translatorOf({ content }: Invoice): InvoiceTranslator {
  return new Translator({ en, de, fr, es }, content);
}

export function lineName(t: InvoiceTranslator, { kind, name }: InvoiceLine): string {
  if (kind === 'goods') return name;
  if (kind === 'shipping') return t.text('shipping', { name });
  return t.text(kind === 'amount' ? 'partialRefund' : 'rounding');
}

export function taxCategoryOf(
  t: InvoiceTranslator,
  { seller, buyer }: InvoiceContent,
  percent: number | null,
): TaxCategory {
  if (percent !== null) return { code: percent > 0 ? 'S' : 'Z' };
  const { taxExemption, shipsTo } = buyer;
  const isExport = EU.includes(seller.address.country) && !EU.includes(shipsTo.country) && prefixedVatId(seller.vatId);
  if (isExport) return { code: 'G', reason: t.text('export') };
  if (taxExemption) {
    const isReversed = taxExemption.kind === 'reverse_charge';
    const reason = [t.text(isReversed ? 'reverseCharge' : 'exempt'), taxExemption.reason].filter(Boolean).join(' ');
    return { code: isReversed ? 'AE' : 'E', reason };
  }
  return { code: 'E', reason: t.text('noTax') };
}

/** The id without its spaces, if it starts with a country's code, as EN 16931 demands of a VAT id. */
export function prefixedVatId(vatId: string): string | undefined {
  const id = vatId.replace(/\s/g, '').toUpperCase();
  const prefix = id.slice(0, 2);
  return isISO31661Alpha2(prefix) || ['EL', 'XI'].includes(prefix) ? id : undefined;
}

/** What the document does, and how it is paid. */
export function paymentText(t: InvoiceTranslator, { reason, content }: Invoice): string {
  const { preceding, terms, order } = content;
  const number = preceding?.number ?? '';
  if (reason === 'refund') return t.text('refunded', { number });
  if (reason === 'cancellation') return t.text('cancels', { number });
  if (reason === 'refund_failed') return t.text('refundFailed', { number });
  const sentences = [
    preceding && t.text('replaces', { number }),
    order.paidAt && t.text('paidOn', { date: t.date(order.paidAt) }),
    terms && t.text('payBy', { date: t.date(terms.dueAt) }),
    terms?.instructions,
  ];
  return sentences.filter(Boolean).join('\n');
}
