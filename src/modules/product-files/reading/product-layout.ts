import type { Row } from '#core/files/tables/table.js';
import type { RegisteredFormat } from '../platforms/import-format.js';
import { exactColumns } from './exact-columns.js';
import { headerKey } from './headers.js';
import { type Choices, headersOf, type Layout, type LayoutFinder, missingLayout, placeOf, textsAt } from './layout.js';
import { everyTextIsKnown, listColumns, takeDescriptionAsName } from './list-columns.js';
import { addVariantProbes } from './list-doubts.js';
import { otherKindOf, wrongKind } from './other-files.js';
import { shopifyColumns } from './shopify-columns.js';
import { wooColumns } from './woo-columns.js';

/** Finds the header of a file of products. `platforms` are asked first, in their order. */
export class ProductLayoutFinder implements LayoutFinder {
  constructor(
    private readonly choices: Choices,
    private readonly platforms: RegisteredFormat[],
    private readonly currency: string,
  ) {}

  find(sample: Row[]): Layout | undefined {
    const layouts = sample.slice(0, 30).map((header, index) => this.layoutAt(header, sample.slice(index + 1)));
    const named = layouts.filter(
      ({ columns, format }) => columns.has('name') || columns.has('handle') || format === 'update',
    );
    const chosen = named.filter(({ headers }) => this.unknownChoice(headers) === undefined);
    // A title above the table may hold one known word, as may a row of group names. The header holds more.
    const most = Math.max(...chosen.map(({ columns }) => columns.size));
    return chosen.find(({ columns }) => columns.size > most / 2);
  }

  explain(sample: Row[]): Error {
    const kind = otherKindOf(sample.slice(0, 5));
    if (kind) return wrongKind(kind, 'products');
    return missingLayout(sample, (headers) => {
      const unknown = this.unknownChoice(headers);
      return unknown
        ? `There is no column "${unknown}".`
        : 'The name column cannot be told. Give it in "columns" (--column name=HEADER).';
    });
  }

  private unknownChoice(headers: string[]): string | undefined {
    return Object.values(this.choices).find((header) => header && placeOf(header, headers) < 0);
  }

  private layoutAt(header: Row, below: Row[]): Layout {
    const { choices } = this;
    const headers = headersOf(header);
    const taken = Object.values(choices).map((choice) => placeOf(choice, headers));
    const [found, columns] = this.exportAt(headers, below) ?? [
      'list',
      listColumns(headers, below, choices, this.currency),
    ];

    for (const [field, index] of columns) if (taken.includes(index)) columns.delete(field);
    for (const [field, choice] of Object.entries(choices)) {
      if (placeOf(choice, headers) < 0) columns.delete(field);
      else columns.set(field, placeOf(choice, headers));
    }
    if (found === 'list' && !('name' in choices)) takeDescriptionAsName(headers, below, columns);

    const isUpdate =
      !this.platforms.some(({ name }) => name === found) &&
      !columns.has('name') &&
      columns.has('sku') &&
      ['price', 'salePrice', 'stock', 'inStock', 'soldOut'].some((field) => columns.has(field)) &&
      (found !== 'list' || 'name' in choices || everyTextIsKnown(headers, below, columns));
    const format = isUpdate ? 'update' : found === 'list' && columns.has('parent') ? 'woocommerce' : found;
    if (isUpdate) for (const field of columns.keys()) if (!UPDATE_FIELD.test(field)) columns.delete(field);
    const layout = { format, header, headers, columns };
    if (format === 'list') addVariantProbes(layout);
    return layout;
  }

  private exportAt(headers: string[], below: Row[]): [format: string, columns: Map<string, number>] | undefined {
    const keys = headers.map((header) => headerKey(header.slice(0, 200)));
    const start = {
      has: (...names: string[]) => names.some((name) => keys.includes(headerKey(name))),
      textsOf: (name: string) => textsAt(below, keys.indexOf(headerKey(name))),
    };
    const platform = this.platforms.find(({ reader }) => reader.recognizes(start));
    if (platform) return [platform.name, exactColumns(headers, platform.reader.columns)];
    const shopify = shopifyColumns(headers);
    if (shopify) return ['shopify', shopify];
    const woo = wooColumns(headers, below);
    return woo && ['woocommerce', woo];
  }
}

const UPDATE_FIELD = /^(sku|price|sale.*|compareAtPrice|currency|stock|inStock|soldOut|tracker)$/;
