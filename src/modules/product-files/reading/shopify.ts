import { truncate } from '#core/common/fold.js';
import { batchesOf } from '#core/database/batches.js';
import { MAX_ALT } from '#modules/catalog/images/images.dto.js';
import { MAX_NAME } from '#modules/catalog/products/products.dto.js';
import { MAX_WEIGHT_GRAMS } from '#modules/catalog/variants/variants.dto.js';
import { categoryAt, categoryOf } from './categories.js';
import type { Draft, Drafts, DraftVariant } from './draft.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';
import { isUntracked, ownCategory, readDetails, shopifyOptions, slugOf, wholeNumber } from './shopify-details.js';
import { isInventory, readShopifyInventory } from './shopify-inventory.js';
import { optionsOf, type Values } from './values.js';
import { saysNo, saysYes } from './yes-or-no.js';
const VARIANT_MARKERS = ['option1Value', 'option2Value', 'option3Value', 'sku', 'price'];

/** Shopify's export, and our own. The rows of one handle are a product, whose own fields stand in the first. */
export async function readShopify(sheet: Sheet, values: Values): Promise<Drafts> {
  if (isInventory(sheet)) return readShopifyInventory(sheet, values);
  const drafts: Drafts = { products: [], categories: [] };
  const byHandle = new Map<string, Line[]>();
  for await (const lines of batchesOf(sheet.lines)) {
    for (const line of lines) {
      const handle = (sheet.text(line, 'handle') ?? sheet.text(line, 'name'))?.toLowerCase();
      const category = !handle && sheet.own && ownCategory(sheet, line);
      if (category) drafts.categories.push(category);
      else if (!handle) sheet.warn(line, 'name', 'A row without a name was skipped.');
      else if (!byHandle.get(handle)?.push(line)) byHandle.set(handle, [line]);
    }
  }
  for await (const groups of batchesOf([...byHandle], 100)) {
    for (const [handle, lines] of groups) {
      const first = lines.find((line) => sheet.text(line, 'name'));
      if (first) drafts.products.push(readProduct(sheet, values, handle, first, lines));
      else for (const line of lines) sheet.warn(line, 'name', 'A row without a name was skipped.');
    }
  }
  return drafts;
}

function readProduct(sheet: Sheet, values: Values, handle: string, first: Line, lines: Line[]): Draft {
  const name = sheet.text(first, 'name', MAX_NAME) ?? handle;
  const body = sheet.raw(first, 'body')?.concat(...lines.flatMap((line) => sheet.raw(line, 'bodyContinued') ?? []));
  const imagesIn = (field: string): NonNullable<Draft['images']> =>
    lines.flatMap((line) => {
      const alt =
        field === 'image'
          ? truncate((sheet.own ? sheet.raw(line, 'imageAlt') : sheet.text(line, 'imageAlt')) ?? '', MAX_ALT)
          : '';
      return values.imageUrls(line, field)?.map((url) => ({ url, alt: sheet.has('imageAlt') ? alt : undefined })) ?? [];
    });
  return {
    row: first.row,
    keys: { exact: handle, code: handle, name },
    slug: slugOf(handle),
    name,
    ...values.body(first, body, sheet.text(first, 'bodyFormat')),
    ...values.book(first),
    ...readDetails(sheet, first, lines),
    status: statusOf(sheet.text(first, 'status')?.toLowerCase(), sheet.text(first, 'published')),
    ...(sheet.own ? { category: ownCategory(sheet, first) } : categoriesOf(sheet, first)),
    oldPaths: [`/products/${handle}`],
    tags: values.tags(first),
    customCells: values.custom.read('product', first),
    images: sheet.has('image') ? [...imagesIn('image'), ...imagesIn('variantImage')] : undefined,
    variants: lines
      .filter((line) => VARIANT_MARKERS.some((field) => sheet.text(line, field)))
      .map((line) => readVariant(sheet, values, line, first)),
  };
}

/** The shop's own type is the main category, and the path in Shopify's taxonomy a further one. */
function categoriesOf(sheet: Sheet, first: Line): Pick<Draft, 'category' | 'furtherCategories'> {
  const type = categoryOf(sheet.text(first, 'category'));
  const path = categoryAt(
    sheet
      .text(first, 'taxonomy')
      ?.replace(/^uncategorized$/i, '')
      .split('>') ?? [],
  );
  if (!path) return { category: type };
  return type && type.name !== path.name ? { category: type, furtherCategories: [path] } : { category: path };
}

function statusOf(status: string | undefined, published: string | null | undefined): Draft['status'] {
  if (status === 'archived') return status;
  if (status === undefined && !published) return undefined;
  return (status ?? 'active') === 'active' && !saysNo(published) ? 'active' : 'draft';
}

function readVariant(sheet: Sheet, values: Values, line: Line, first: Line): DraftVariant {
  const [stock, policy, own] = [values.stock(line), sheet.text(line, 'policy'), ownOptions(sheet, line)];
  const flag = (column: string): boolean | undefined => {
    const text = sheet.text(line, column);
    return text === undefined ? undefined : text !== null && !saysNo(text);
  };
  return {
    row: line.row,
    sku: values.sku(line),
    barcode: values.code(line, 'barcode'),
    options: own ? optionsOf(own) : shopifyOptions(sheet, line, first),
    price: values.money(line, 'price'),
    compareAtPrice: values.money(line, 'compareAtPrice'),
    stock: isUntracked(sheet, line, stock) ? null : stock,
    archived: flag('archived'),
    backorder: flag('backorder') ?? (policy ? /^continue$/i.test(policy) || saysYes(policy) : undefined),
    weightGrams: wholeNumber(sheet, line, 'weightGrams', 0, MAX_WEIGHT_GRAMS),
    imageUrl: sheet.text(line, 'variantImage'),
    exportedStock: values.stock(line, 'exportedStock'),
    customCells: values.custom.read('variant', line),
  };
}

function ownOptions(sheet: Sheet, line: Line): [unknown, unknown][] | undefined {
  const json = sheet.raw(line, 'options');
  try {
    return json ? Object.entries(JSON.parse(json) as object) : undefined;
  } catch {
    sheet.warn(line, 'options', "This is not JSON, so Shopify's option columns were read instead.");
    return undefined;
  }
}
