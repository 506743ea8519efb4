import { truncate } from '#core/common/fold.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';
import { decodeEntities } from '#modules/product-files/reading/entities.js';
import type { Line } from '#modules/product-files/reading/read-lines.js';
import type { FileItem } from './file-order.js';
import { type OrderCells, UnusableCell } from './order-cells.js';

const MAX_QUANTITY = 1_000_000;

interface Given {
  name: string | null | undefined;
  sku: string | null | undefined;
  quantity: string | null | undefined;
  unitPrice?: number;
  /** Of all its units, before and after discounts. */
  subtotal?: number;
  total?: number;
  discount?: number;
}

/** The items in one row: its only one, those in numbered columns, or those packed as name:Mug|quantity:2. */
export function itemsIn(cells: OrderCells, line: Line, isOrderShipped: boolean): FileItem[] {
  const { sheet } = cells;
  const suffixesOf = (field: string): string[] => [
    ...(sheet.has(field) ? [''] : []),
    ...sheet.partsOf(field).map((part) => `.${part}`),
  ];
  const state = sheet.text(line, 'itemFulfilment')?.toLowerCase();
  const isShipped = isOrderShipped || state === 'fulfilled';

  const inColumns = suffixesOf('itemQuantity').flatMap((suffix) => {
    const given = {
      name: sheet.text(line, `itemName${suffix}`),
      sku: sheet.text(line, `itemSku${suffix}`),
      quantity: sheet.number(line, `itemQuantity${suffix}`),
      unitPrice: cells.money(line, `itemPrice${suffix}`),
      subtotal: cells.money(line, `itemSubtotal${suffix}`),
      total: cells.money(line, `itemTotal${suffix}`),
      discount: cells.money(line, `itemDiscount${suffix}`),
    };
    return toItem(given, isShipped, line, `itemQuantity${suffix}`);
  });
  if (inColumns.length > 0) return inColumns;

  return suffixesOf('packedItems').flatMap((suffix) => {
    const field = `packedItems${suffix}`;
    const texts = decodeEntities(sheet.text(line, field) ?? '')
      .split(/;(?=(?:id|name):)/)
      .filter(Boolean);
    return texts.flatMap((text) => {
      const parts = new Map(
        text.split('|').map((part) => [part.split(':', 1)[0], part.slice(part.indexOf(':') + 1).trim()]),
      );
      const money = (...names: string[]): number | undefined => {
        const amount = names.map((name) => parts.get(name)).find(Boolean);
        return amount ? cells.money(line, field, amount) : undefined;
      };
      if (!parts.has('quantity')) throw new UnusableCell(line, field, 'The items cannot be read');
      const given = { name: parts.get('name'), sku: parts.get('sku'), quantity: parts.get('quantity') };
      return toItem(
        { ...given, subtotal: money('sub_total', 'subtotal'), total: money('total') },
        isShipped,
        line,
        field,
      );
    });
  });
}

/** Nothing for a blank, or for a line whose units were all taken off. */
function toItem(given: Given, isShipped: boolean, line: Line, field: string): FileItem[] {
  const [name, sku] = [given.name, given.sku?.replace(/^'/, '')].map((text) => [text].find(Boolean));
  if (!given.quantity && !name && !sku) return [];
  const quantity = Number(given.quantity ?? NaN);
  if (!Number.isInteger(quantity) || quantity < 0 || quantity > MAX_QUANTITY)
    throw new UnusableCell(line, field, 'A quantity is not a whole number');
  if (quantity === 0) return [];

  // A sum that does not divide by its units is rounded up, and the rest is taken off again.
  const sum = given.subtotal ?? (given.unitPrice === undefined ? given.total : undefined);
  const unitPrice = sum === undefined ? (given.unitPrice ?? 0) : Math.ceil(sum / quantity);
  const whole = unitPrice * quantity;
  if (whole > MAX_MONEY) throw new UnusableCell(line, field, 'A line is worth too much');
  const discount = Math.max(0, Math.min(whole, given.discount ?? whole - (given.total ?? sum ?? whole)));
  return [
    {
      name: truncate(name ?? sku ?? 'Unnamed item', MAX_NAME).trim(),
      sku: sku ? truncate(sku, 255) : null,
      quantity,
      unitPrice,
      discount,
      isShipped,
    },
  ];
}
