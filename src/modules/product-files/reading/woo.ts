import { fold, truncate } from '#core/common/fold.js';
import { slugify } from '#core/common/slug.js';
import { batchesOf } from '#core/database/batches.js';
import { MAX_LABEL } from '#modules/catalog/catalog.fields.js';
import { MAX_IMAGES } from '#modules/catalog/images/images.dto.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';
import { categoriesAt } from './categories.js';
import type { Draft, Drafts, DraftVariant } from './draft.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';
import { taxClassNamed } from './tax-classes.js';
import { optionsOf, type Values } from './values.js';
import { saysNo, saysYes } from './yes-or-no.js';

/** WooCommerce's export. A variation names its parent by SKU or as id:N, before or after it. */
export async function readWoo(sheet: Sheet, values: Values): Promise<Drafts> {
  const products: Draft[] = [];
  const parents = new Map<string, Draft>();
  const weights = new Map<Draft, number | null | undefined>();
  const variations: Line[] = [];

  for await (const lines of batchesOf(sheet.lines, 300)) {
    for (const line of lines) {
      const type = fold(sheet.text(line, 'type') ?? 'simple').split(/[\s,.]/)[0] ?? '';
      if (type === 'variation') variations.push(line);
      else if (!sheet.text(line, 'name')) sheet.warn(line, 'name', 'A row without a name was skipped.');
      else if (type !== 'simple' && type !== 'variable')
        sheet.warn(line, 'type', `A product of the type "${type.slice(0, 60)}" was skipped.`);
      else {
        const product = readProduct(sheet, values, line);
        products.push(product);
        if (type === 'simple') product.variants.push(readVariant(sheet, values, line, {}));
        else for (const name of namesOf(sheet, line)) parents.set(name, parents.get(name) ?? product);
        if (type === 'variable') weights.set(product, values.grams(line));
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
      const variant = readVariant(sheet, values, line, attributesOf(sheet, line));
      const urls = values.imageUrls(line);
      if (variant.weightGrams === null) variant.weightGrams = weights.get(parent) ?? null;
      parent.variants.push({ ...variant, archived, imageUrl: urls && (urls[0] ?? null) });
      parent.images?.push(...(urls?.slice(0, MAX_IMAGES).map((url) => ({ url })) ?? []));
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
  if (sheet.text(line, 'visibility') === 'hidden' && published === '1')
    sheet.warn(line, 'visibility', 'It was on sale, but left out of lists and searches. Here they show it.');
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
    ...categoriesAt(listIn(sheet, line, 'category')?.map((path) => path.split('>'))),
    ...taxOf(sheet, line),
    brand: truncate(listIn(sheet, line, 'brand')?.[0]?.split('>').at(-1)?.trim() ?? '', MAX_LABEL),
    // The export has no slugs. WordPress makes them from the names.
    oldPaths: [`/product/${slugify(name, 'product')}`],
    tags: values.tags(line),
    images: values.imageUrls(line)?.map((url) => ({ url })),
    variants: [],
  };
}

/** A comma in a name is written `\,`. */
function listIn(sheet: Sheet, line: Line, field: string): string[] | undefined {
  const text = sheet.text(line, field);
  return text === undefined ? undefined : (text?.split(/(?<!\\),/) ?? []).map((item) => item.replaceAll('\\,', ','));
}

function taxOf(sheet: Sheet, line: Line): Pick<Draft, 'taxable' | 'taxClass'> {
  const [status, name] = [sheet.text(line, 'taxStatus'), sheet.text(line, 'taxClass')];
  if (status && /^(none|shipping)$/i.test(status)) return { taxable: false };
  const taxClass = taxClassNamed(name);
  if (name && !taxClass)
    sheet.warn(line, 'taxClass', 'This tax class is not known, so check the one that the product has.');
  return { taxable: status ? true : undefined, taxClass };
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
  const backorder = plain(sheet.text(line, 'backorder'));
  return {
    row: line.row,
    sku: values.sku(line),
    barcode: values.code(line, 'barcode'),
    options,
    ...values.prices(line),
    stock: values.stock(line),
    backorder: backorder ? backorder === 'notify' || saysYes(backorder) : undefined,
    weightGrams: values.grams(line),
  };
}
