import { batchesOf } from '#core/database/batches.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';
import type { Draft, Drafts, DraftVariant } from './draft.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';
import { categoryOf, optionsOf, type Values } from './values.js';
import { saysNo } from './yes-or-no.js';

/** WooCommerce's export. A variation names its parent by SKU or as id:N, before or after it. */
export async function readWoo(sheet: Sheet, values: Values): Promise<Drafts> {
  const products: Draft[] = [];
  const parents = new Map<string, Draft>();
  const variations: Line[] = [];

  for await (const lines of batchesOf(sheet.lines, 300)) {
    for (const line of lines) {
      const type = sheet.text(line, 'type')?.toLowerCase().split(/[\s,]/)[0] ?? 'simple';
      if (type === 'variation') variations.push(line);
      else if (!sheet.text(line, 'name')) sheet.warn(line, 'name', 'A row without a name was skipped.');
      else if (type !== 'simple' && type !== 'variable')
        sheet.warn(line, 'type', `A product of the type "${type.slice(0, 60)}" was skipped.`);
      else {
        const product = readProduct(sheet, values, line);
        products.push(product);
        if (type === 'simple') product.variants.push(readVariant(sheet, values, line, {}));
        else for (const name of namesOf(sheet, line)) parents.set(name, parents.get(name) ?? product);
        if (type === 'variable' && sheet.text(line, 'stock'))
          sheet.warn(line, 'stock', 'Stock that variations share cannot be kept.');
      }
    }
  }

  for await (const lines of batchesOf(variations, 300)) {
    for (const line of lines) {
      const reference = sheet
        .text(line, 'parent')
        ?.replace(/^'/, '')
        .replace(/^id:\s*/i, 'id:');
      let parent = parents.get(reference ?? '');
      if (!parent) {
        const named = Boolean(sheet.text(line, 'name'));
        sheet.warn(
          line,
          'parent',
          `Its parent is not in the file, so it ${named ? 'stands in for it' : 'was skipped'}.`,
        );
        if (!named) continue;
        products.push((parent = readProduct(sheet, values, line)));
        if (reference) parents.set(reference, parent);
      }
      // -1 only says that the parent is a draft.
      const archived = sheet.has('published') ? saysNo(plain(sheet.text(line, 'published'))) : undefined;
      parent.variants.push({ ...readVariant(sheet, values, line, attributesOf(sheet, line)), archived });
      parent.images?.push(...(values.imageUrls(line)?.map((url) => ({ url })) ?? []));
    }
  }
  return { products, categories: [] };
}

/** A whole number without what a spreadsheet adds to it. */
function plain(text: string | null | undefined): string | undefined {
  return text?.replace(/^'|[.,]0+$/g, '');
}

function namesOf(sheet: Sheet, line: Line): string[] {
  const [sku, id] = [sheet.text(line, 'sku')?.replace(/^'/, ''), plain(sheet.text(line, 'id'))];
  return [sku, id && `id:${id}`].filter((name) => typeof name === 'string');
}

function readProduct(sheet: Sheet, values: Values, line: Line): Draft {
  const name = sheet.text(line, 'name', MAX_NAME) ?? '';
  const names = namesOf(sheet, line);
  const published = plain(sheet.text(line, 'published'));
  // A comma in a name is written \, and a line break \n.
  const [category, ...others] = sheet.text(line, 'category')?.split(/(?<!\\),/) ?? [sheet.text(line, 'category')];
  if (others.length > 0) sheet.warn(line, 'category', 'Only the first category was kept.');
  const body = [sheet.raw(line, 'summary'), sheet.raw(line, 'body')].filter((text) => text !== undefined);
  const description = body.findLast((text) => text.trim()) ?? body[0];
  return {
    row: line.row,
    keys: { exact: [...names, name].join('\n'), code: names[0] ?? null, name },
    name,
    ...values.body(
      line,
      description?.replace(/\\\\n|(\r?\n|\r)?\\n/g, (match) => (match === '\\\\n' ? '\\n' : '\n')),
    ),
    ...values.book(line),
    status: published ? (/^(1|true)$/i.test(published) ? 'active' : 'draft') : undefined,
    category: categoryOf(
      category?.replaceAll('\\,', ',').replaceAll('&amp;', '&') ?? (category === undefined ? undefined : null),
    ),
    tags: values.tags(line),
    images: values.imageUrls(line)?.map((url) => ({ url })),
    variants: [],
  };
}

function attributesOf(sheet: Sheet, line: Line): Record<string, string> {
  const names = [...sheet.layout.columns.keys()].filter((field) => /^option\d+Name$/.test(field));
  return optionsOf(
    names.map((field) => [
      sheet.text(line, field),
      sheet.text(line, field.replace('Name', 'Value'))?.replaceAll('\\,', ','),
    ]),
  );
}

function readVariant(sheet: Sheet, values: Values, line: Line, options: Record<string, string>): DraftVariant {
  const sale = values.money(line, 'salePrice');
  const regular = typeof sale === 'number' && !sheet.text(line, 'price') ? null : values.money(line, 'price');
  return {
    row: line.row,
    sku: values.sku(line),
    barcode: values.code(line, 'barcode'),
    options,
    price: sale ?? regular,
    compareAtPrice: typeof sale === 'number' ? regular : sale,
    stock: values.stock(line),
  };
}
