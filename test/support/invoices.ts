import { parse } from 'node-html-parser';
import { ok } from './client.js';
import { sum } from './factories.js';

export const SELLER = {
  name: 'Example Ceramics',
  email: 'shop@example.com',
  address: { name: 'Example Ceramics GmbH', line1: 'Musterweg 1', postalCode: '10115', city: 'Berlin', country: 'DE' },
  vatId: 'DE123456789',
  taxRounding: 'rate',
  invoices: true,
};

export const GERMANY = {
  name: 'Test Customer',
  line1: 'Hauptstraße 5',
  postalCode: '80331',
  city: 'München',
  country: 'DE',
};

export async function addGermanRates(store) {
  for (const [taxClass, percent] of Object.entries({ standard: 19, reduced: 7 }))
    await ok(
      store.admin.post('/tax-rates', { name: 'VAT', country: 'DE', taxClass, percent, appliesToShipping: true }),
    );
}

/** Invoices less credit notes. */
export const balanceOf = (documents, figure = 'total') =>
  sum(documents.map((one) => (one.kind === 'invoice' ? one[figure] : -one[figure])));

/** The figures of a document's XML, in minor units. */
export function readXml(xml, digits = 2) {
  const root = parse(xml.toString().replace(/<(\/?)\w+:/g, '<$1'));
  const all = (selector, node = root) => node.querySelectorAll(selector.toLowerCase());
  const text = (selector, node) => all(selector, node)[0]?.text;
  const amount = (selector, node) => Math.round(Number(text(selector, node) ?? 0) * 10 ** digits);
  const taxOf = (node) => ({
    category: text('CategoryCode', node),
    percent: Number(text('RateApplicablePercent', node)),
  });
  return {
    text,
    ...{ total: amount('GrandTotalAmount'), taxTotal: amount('TaxTotalAmount'), due: amount('DuePayableAmount') },
    lines: all('IncludedSupplyChainTradeLineItem').map((node) => ({
      ...taxOf(node),
      name: text('Name', node),
      price:
        (amount('ChargeAmount', node) * Number(text('BilledQuantity', node))) /
        Number(text('BasisQuantity', node) ?? 1),
      discount: sum(all('SpecifiedTradeAllowanceCharge', node).map((one) => amount('ActualAmount', one))),
      net: amount('LineTotalAmount', node),
    })),
    rates: all('ApplicableHeaderTradeSettlement > ApplicableTradeTax').map((node) => ({
      ...taxOf(node),
      net: amount('BasisAmount', node),
      tax: amount('CalculatedAmount', node),
    })),
  };
}
