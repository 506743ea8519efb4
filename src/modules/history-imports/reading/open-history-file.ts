import { type Row, UnreadableFile } from '#core/files/tables/table.js';
import { checkCurrency } from '#modules/product-files/reading/check-currency.js';
import { exactColumns } from '#modules/product-files/reading/exact-columns.js';
import { headerKey } from '#modules/product-files/reading/headers.js';
import { headersOf, type Layout } from '#modules/product-files/reading/layout.js';
import { openTable } from '#modules/product-files/reading/open-table.js';
import { otherKindOf, wrongKind } from '#modules/product-files/reading/other-files.js';
import type { Problems } from '#modules/product-files/reading/problems.js';
import { readLines } from '#modules/product-files/reading/read-lines.js';
import { Sheet } from '#modules/product-files/reading/sheet.js';
import type { HistoryKind, HistoryOptions } from '../history-imports.dto.js';
import { CUSTOMER_HEADERS, SHOPIFY_ORDER_HEADERS, WOO_ORDER_HEADERS } from './history-headers.js';

const MONEY_FIELDS = ['total', 'itemPrice', 'itemTotal', 'shipping', 'tax'];
const NEEDED = {
  customers: 'It needs a column of e-mail addresses, as the exports of Shopify and WooCommerce have.',
  orders:
    "It needs each order's number, date, status and items, as Shopify and WooCommerce's export plugins write them.",
};

/** Finds the header of a file of customers or orders, and reads its rows. */
export async function openHistoryFile(
  kind: HistoryKind,
  bytes: Buffer,
  options: HistoryOptions,
  currency: string,
  problems: Problems,
  report: (done: number) => void,
): Promise<Sheet> {
  const layoutAt = kind === 'orders' ? orderLayoutAt : customerLayoutAt;
  const finder = {
    find: (sample: Row[]) => sample.slice(0, 30).flatMap((row) => layoutAt(row) ?? [])[0],
    // The first row may be someone's data, so the error does not quote it.
    explain: (sample: Row[]) => {
      const other = otherKindOf(sample.slice(0, 5));
      if (other && other !== kind) return wrongKind(other, kind);
      return new UnreadableFile(
        sample.length === 0 ? 'The file is empty.' : `This is no file of ${kind} that can be read. ${NEEDED[kind]}`,
      );
    },
  };
  const table = await openTable(bytes, finder, options.encoding);
  const sheet = new Sheet(
    table.layout,
    await readLines(table, problems, report),
    problems,
    options.decimalMark,
    MONEY_FIELDS,
  );
  checkCurrency(sheet, MONEY_FIELDS, currency);
  return sheet;
}

function customerLayoutAt(header: Row): Layout | undefined {
  const headers = headersOf(header);
  const columns = exactColumns(headers, CUSTOMER_HEADERS);
  if (!columns.has('email') || otherKindOf([header]) === 'orders') return undefined;
  const isShopify =
    columns.has('consent') || headers.some((text) => /^(defaultaddress|totalspent$)/.test(headerKey(text)));
  return { format: isShopify ? 'shopify' : 'woocommerce', header, headers, columns };
}

function orderLayoutAt(header: Row): Layout | undefined {
  const headers = headersOf(header);
  const isShopify = headers.some((text) => headerKey(text) === 'lineitemquantity');
  const columns = exactColumns(headers, isShopify ? SHOPIFY_ORDER_HEADERS : WOO_ORDER_HEADERS);
  const has = (pattern: RegExp): boolean => [...columns.keys()].some((field) => pattern.test(field));
  const hasItems = has(/^packedItems/) || (has(/^item(Name|Sku)/) && has(/^itemQuantity/));
  if (!hasItems || !columns.has('number') || !columns.has('status') || !has(/^(placedAt|paidAt)$/)) return undefined;
  return { format: isShopify ? 'shopify' : 'woocommerce', header, headers, columns };
}
