import { isIBAN } from 'class-validator';
import type { PostalAddress } from '#core/common/address.js';
import { toDecimal } from '#core/common/money.js';
import { formatTime } from '#core/common/time.js';
import { Locale } from '#core/language/locale.js';
import type { Buyer, InvoiceLine, Seller } from '../invoice-content.js';
import { priceOf, totalsByRate } from '../invoice-lines.js';
import { Invoice, type InvoiceKind } from '../invoice.entity.js';
import {
  type InvoiceTranslator,
  lineName,
  paymentText,
  prefixedVatId,
  taxCategoryOf,
  translatorOf,
} from './invoice-text.js';

// A document as a Cross Industry Invoice in the EN 16931 profile. The schema fixes the order of the elements.

const NAMESPACES = {
  '@xmlns:rsm': 'urn:un:unece:uncefact:data:standard:CrossIndustryInvoice:100',
  '@xmlns:ram': 'urn:un:unece:uncefact:data:standard:ReusableAggregateBusinessInformationEntity:100',
  '@xmlns:qdt': 'urn:un:unece:uncefact:data:standard:QualifiedDataType:100',
  '@xmlns:udt': 'urn:un:unece:uncefact:data:standard:UnqualifiedDataType:100',
};

const TYPE_CODES: Record<InvoiceKind, string> = { invoice: '380', credit_note: '381' };
const PIECES = 'C62';
const CREDIT_TRANSFER = '30';

export async function invoiceXml(invoice: Invoice): Promise<Buffer> {
  const { default: builder } = await import('xmlbuilder');
  const t = translatorOf(invoice);
  const { seller, buyer, order, lines } = invoice.content;
  const root = {
    ...NAMESPACES,
    'rsm:ExchangedDocumentContext': { GuidelineSpecifiedDocumentContextParameter: { ID: 'urn:cen.eu:en16931:2017' } },
    'rsm:ExchangedDocument': {
      ID: invoice.number,
      TypeCode: TYPE_CODES[invoice.kind],
      IssueDateTime: day(invoice.issuedAt, t),
      IncludedNote: seller.legalNotice && { Content: seller.legalNotice, SubjectCode: 'REG' },
    },
    'rsm:SupplyChainTradeTransaction': {
      IncludedSupplyChainTradeLineItem: lines.map((line, index) => lineItem(invoice, t, line, index + 1)),
      ApplicableHeaderTradeAgreement: {
        SellerTradeParty: sellerParty(seller),
        BuyerTradeParty: buyerParty(buyer),
        SellerOrderReferencedDocument: { IssuerAssignedID: order.number },
      },
      ApplicableHeaderTradeDelivery: {
        ShipToTradeParty: { Name: legalName(buyer.shipsTo), PostalTradeAddress: postalAddress(buyer.shipsTo) },
        ActualDeliverySupplyChainEvent: order.shippedAt && { OccurrenceDateTime: day(order.shippedAt, t) },
      },
      ApplicableHeaderTradeSettlement: settlement(invoice, t),
    },
  };
  const xml = builder.create(
    { 'rsm:CrossIndustryInvoice': withPrefixes(root) as object },
    { encoding: 'UTF-8', invalidCharReplacement: '\uFFFD' },
  );
  return Buffer.from(xml.end({ pretty: true }));
}

function lineItem({ content, currency }: Invoice, t: InvoiceTranslator, line: InvoiceLine, position: number): object {
  const [price, units] = [Math.abs(priceOf(line)), Math.abs(line.quantity)];
  return {
    AssociatedDocumentLineDocument: { LineID: position },
    SpecifiedTradeProduct: { SellerAssignedID: line.sku, Name: lineName(t, line) },
    SpecifiedLineTradeAgreement: {
      // A price that does not divide is given for all the units together, so that nothing is rounded.
      NetPriceProductTradePrice:
        price % units === 0
          ? { ChargeAmount: toDecimal(price / units, currency) }
          : { ChargeAmount: toDecimal(price, currency), BasisQuantity: { '@unitCode': PIECES, '#text': units } },
    },
    SpecifiedLineTradeDelivery: { BilledQuantity: { '@unitCode': PIECES, '#text': line.quantity } },
    SpecifiedLineTradeSettlement: {
      ApplicableTradeTax: {
        TypeCode: 'VAT',
        CategoryCode: taxCategoryOf(t, content, line.percent).code,
        RateApplicablePercent: line.percent ?? 0,
      },
      SpecifiedTradeAllowanceCharge: line.discounts.map(({ name, amount }) => ({
        ChargeIndicator: { 'udt:Indicator': 'false' },
        ActualAmount: toDecimal(amount, currency),
        Reason: t.text('discount', { name }),
      })),
      SpecifiedTradeSettlementLineMonetarySummation: { LineTotalAmount: toDecimal(line.net, currency) },
    },
  };
}

function settlement(invoice: Invoice, t: InvoiceTranslator): object {
  const { currency, total, taxTotal, content } = invoice;
  const { lines, paid, terms, preceding, order } = content;
  const money = (minorUnits: number): string => toDecimal(minorUnits, currency);
  const iban = ibanIn(terms?.instructions ?? '');
  return {
    PaymentReference: terms && order.number,
    InvoiceCurrencyCode: currency,
    SpecifiedTradeSettlementPaymentMeans: iban && {
      TypeCode: CREDIT_TRANSFER,
      PayeePartyCreditorFinancialAccount: { IBANID: iban },
    },
    ApplicableTradeTax: totalsByRate(lines).map(({ percent, net, tax }) => {
      const { code, reason } = taxCategoryOf(t, content, percent);
      return {
        ...{ CalculatedAmount: money(tax), TypeCode: 'VAT', ExemptionReason: reason },
        ...{ BasisAmount: money(net), CategoryCode: code, RateApplicablePercent: percent ?? 0 },
      };
    }),
    SpecifiedTradePaymentTerms: { Description: paymentText(t, invoice), DueDateDateTime: terms && day(terms.dueAt, t) },
    SpecifiedTradeSettlementHeaderMonetarySummation: {
      LineTotalAmount: money(total - taxTotal),
      TaxBasisTotalAmount: money(total - taxTotal),
      TaxTotalAmount: { '@currencyID': currency, '#text': money(taxTotal) },
      RoundingAmount: paid === null || paid === total ? null : money(paid - total),
      GrandTotalAmount: money(total),
      TotalPrepaidAmount: paid === null ? null : money(paid),
      DuePayableAmount: money(paid === null ? total : 0),
    },
    InvoiceReferencedDocument: preceding && {
      IssuerAssignedID: preceding.number,
      FormattedIssueDateTime: day(preceding.issuedAt, t, 'qdt'),
    },
  };
}

/** A tax number that is no VAT id in the standard's sense also serves as the seller's identifier. */
function sellerParty({ name, address, vatId, email, phone }: Seller): object {
  const id = prefixedVatId(vatId);
  return {
    ID: id ? null : vatId,
    Name: legalName(address),
    SpecifiedLegalOrganization: { TradingBusinessName: name },
    DefinedTradeContact: (phone ?? email) && {
      TelephoneUniversalCommunication: phone && { CompleteNumber: phone },
      EmailURIUniversalCommunication: email && { URIID: email },
    },
    PostalTradeAddress: postalAddress(address),
    URIUniversalCommunication: email && { URIID: { '@schemeID': 'EM', '#text': email } },
    SpecifiedTaxRegistration: { ID: { '@schemeID': id ? 'VA' : 'FC', '#text': id ?? vatId } },
  };
}

function buyerParty({ billedTo, taxExemption }: Buyer): object {
  const given = taxExemption?.vatId;
  const id = given && prefixedVatId(given);
  return {
    Name: legalName(billedTo),
    SpecifiedLegalOrganization: given && !id ? { ID: given } : null,
    DefinedTradeContact: billedTo.company && { PersonName: billedTo.name },
    PostalTradeAddress: postalAddress(billedTo),
    SpecifiedTaxRegistration: id && { ID: { '@schemeID': 'VA', '#text': id } },
  };
}

function legalName({ company, name }: PostalAddress): string {
  return company ?? name;
}

function postalAddress({ postalCode, line1, line2, city, country, region }: PostalAddress): object {
  return {
    ...{ PostcodeCode: postalCode, LineOne: line1, LineTwo: line2, CityName: city },
    // The standard's own code for Kosovo.
    ...{ CountryID: country === 'XK' ? '1A' : country, CountrySubDivisionName: region },
  };
}

function day(time: Date | string, { timeZone }: Locale, prefix = 'udt'): object {
  const text = formatTime(time, timeZone).slice(0, 10).replaceAll('-', '');
  return { [`${prefix}:DateTimeString`]: { '@format': '102', '#text': text } };
}

/** Bank details are free text, so this takes the first stretch of it that has an IBAN's form and check digits. */
function ibanIn(text: string): string | undefined {
  const starts = [...text.matchAll(/\b(?=([A-Z]{2}\d{2}[A-Z\d ]+))/g)].map(([, run = '']) => run.replaceAll(' ', ''));
  const candidates = starts.flatMap((run) => Array.from({ length: 20 }, (_, more) => run.slice(0, 15 + more)));
  return candidates.find((candidate) => isIBAN(candidate));
}

/** Puts the elements without a prefix into `ram`, and leaves out those without a value. */
function withPrefixes(node: unknown): unknown {
  if (Array.isArray(node)) return node.map(withPrefixes);
  if (typeof node !== 'object' || node === null) return node;
  const present = Object.entries(node).filter(([, value]) => value !== null && value !== undefined && value !== '');
  return Object.fromEntries(
    present.map(([name, value]) => [/^[A-Z]/.test(name) ? `ram:${name}` : name, withPrefixes(value)]),
  );
}
