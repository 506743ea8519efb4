// The table in which a product's form edits the prices, SKUs and stock of all its variants.
import { type Html, html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import type { VariantEdit } from '#modules/catalog/edits/product-edits.service.js';
import { StockCountDto } from '#modules/catalog/stock/stock.dto.js';
import { VariantChangesDto, type VariantDto } from '#modules/catalog/variants/variants.dto.js';
import type { Field } from '#web/kit/field.js';
import type { Controls } from '#web/kit/form.js';
import { badge, link, table, type TableColumn } from '#web/kit/widgets.js';
import { variantName } from '../catalog-parts.js';

/** `onHand` is absent for someone who may not count stock. */
export interface Grid {
  variants: VariantDto[];
  onHand?: Map<string, number | null>;
}

const COLUMNS = [
  { name: 'price', label: 'Price', kind: 'money' },
  { name: 'sku', label: 'SKU', kind: 'text' },
  { name: 'barcode', label: 'Barcode', kind: 'text' },
  { name: 'onHand', label: 'On hand', kind: 'integer' },
] as const;

const nameOf = ({ id }: VariantDto, part: string): string => `variants.${id}.${part}`;
const columnsOf = ({ onHand }: Grid): (typeof COLUMNS)[number][] =>
  COLUMNS.filter(({ name }) => onHand !== undefined || name !== 'onHand');

export function gridFields(grid: Grid): Field[] {
  return grid.variants.flatMap((variant): Field[] => [
    ...columnsOf(grid).map(({ name, label, kind }): Field => ({
      name: nameOf(variant, name),
      label: `${label} of ${variantName(variant)}`,
      kind,
      blank: 'null',
      hideLabel: true,
    })),
    // The count that the page showed. One that was not touched must not undo a shipment made since.
    { name: nameOf(variant, 'shown'), kind: 'hidden', blank: 'empty' },
    { name: nameOf(variant, 'remove'), kind: 'checkbox', label: 'Delete' },
  ]);
}

export function gridValues({ variants, onHand }: Grid): object {
  const entries = variants.flatMap((variant) => {
    const { price, sku, barcode } = variant;
    const count = onHand?.get(variant.id);
    const values = { price, sku, barcode, onHand: count, shown: count };
    return Object.entries(values).map(([part, value]) => [nameOf(variant, part), value]);
  });
  return Object.fromEntries(entries) as object;
}

export function gridTable(grid: Grid, controls: Controls): Html {
  const title = (one: VariantDto): Html =>
    html`${link(`/admin/variants/${one.id}`, variantName(one))}
    ${one.archived && badge('archived')}${controls(nameOf(one, 'shown'))}`;
  const cells = columnsOf(grid).map(({ name, label }): TableColumn<VariantDto> => [
    label,
    (one) => controls(nameOf(one, name)),
  ]);
  if (grid.variants.length > 1) cells.push(['Action', (one) => controls(nameOf(one, 'remove')), 'nowrap']);
  return html`<div class="grid">${table(grid.variants, [['Variant', title], ...cells])}</div>`;
}

/** The rows that were changed. */
export function readGrid({ variants, onHand }: Grid, values: Record<string, unknown>): VariantEdit[] {
  return variants.flatMap((variant) => {
    const read = (part: string): unknown => values[nameOf(variant, part)];
    const prefix = nameOf(variant, '');
    const parts = (['price', 'sku', 'barcode'] as const).filter((part) => read(part) !== variant[part]);
    const changes = validate(VariantChangesDto, Object.fromEntries(parts.map((part) => [part, read(part)])), {
      prefix,
    });
    const count = read('onHand') as number | null;
    const isCounted = onHand !== undefined && String(count ?? '') !== String(read('shown'));
    if (isCounted && count !== null) validate(StockCountDto, { onHand: count }, { prefix });
    const remove = read('remove') === true;
    if (parts.length === 0 && !isCounted && !remove) return [];
    return { id: variant.id, changes, onHand: isCounted ? count : undefined, remove };
  });
}
