import { DomainError } from '#core/common/domain-error.js';
import { truncate } from '#core/common/fold.js';
import { isSlug, MAX_SLUG, slugify } from '#core/common/slug.js';
import { validate } from '#core/validation/validate.js';
import { MAX_LABEL, MAX_SEO_DESCRIPTION, MAX_SEO_TITLE } from '#modules/catalog/catalog.fields.js';
import { MAX_POSITION } from '#modules/catalog/categories/categories.dto.js';
import { TAX_CLASSES, type TaxClass } from '#modules/catalog/products/product.entity.js';
import { MAX_PER_ORDER, ProductChangesDto } from '#modules/catalog/products/products.dto.js';
import type { Draft, DraftCategory } from './draft.js';
import type { Line } from './read-lines.js';
import { Sheet } from './sheet.js';
import { optionsOf } from './values.js';
import { saysNo } from './yes-or-no.js';

type Details = Pick<
  Draft,
  | 'taxClass'
  | 'taxable'
  | 'maxPerOrder'
  | 'seoTitle'
  | 'seoDescription'
  | 'attributes'
  | 'metadata'
  | 'brand'
  | 'furtherCategorySlugs'
>;

export const slugOf = (text: string): string =>
  isSlug(text) && truncate(text, MAX_SLUG) === text ? text : slugify(text, 'product');

/** A product's lesser fields. A cell that cannot be read changes nothing, and gives a warning. */
export function readDetails(sheet: Sheet, first: Line, lines: Line[]): Details {
  const further = sheet.text(first, 'furtherCategories');
  return {
    taxClass: taxClassOf(sheet, first),
    taxable: taxableOf(sheet, lines),
    maxPerOrder: wholeNumber(sheet, first, 'maxPerOrder', 1, MAX_PER_ORDER),
    seoTitle: sheet.text(first, 'seoTitle', MAX_SEO_TITLE),
    seoDescription: sheet.text(first, 'seoDescription', MAX_SEO_DESCRIPTION),
    attributes: mapIn(sheet, lines, 'attributes'),
    metadata: mapIn(sheet, lines, 'metadata'),
    brand: sheet.text(first, 'brand', MAX_LABEL),
    furtherCategorySlugs: further === undefined ? undefined : (further?.match(/[^\s,]+/g) ?? []),
  };
}

/** Shopify says it of each variant, and a product here has one tax class. */
function taxableOf(sheet: Sheet, lines: Line[]): boolean | undefined {
  const answers = lines.flatMap((line) => sheet.text(line, 'taxable') ?? []).map((text) => !saysNo(text));
  if (new Set(answers).size > 1)
    sheet.warn(lines[0] ?? null, 'taxable', 'Only some variants are taxed. Here all of them are.');
  return answers.length > 0 ? answers.includes(true) : undefined;
}

/** Without a tracker Shopify still writes a quantity, mostly 0, and sells the variant whatever it is. */
export function isUntracked(sheet: Sheet, line: Line, stock: number | null | undefined): boolean {
  return stock === 0 && sheet.text(line, 'tracker') === null && !sheet.own;
}

/** The options' names stand in the product's `first` row. */
export function shopifyOptions(sheet: Sheet, line: Line, first: Line): Record<string, string> {
  const pairs = ['option1', 'option2', 'option3'].map((option): [unknown, unknown] => [
    sheet.text(line, `${option}Name`) ?? sheet.text(first, `${option}Name`),
    sheet.text(line, `${option}Value`),
  ]);
  return optionsOf(pairs.filter(([, value]) => !/^default title$/i.test(String(value))));
}

/** A category as our own export writes it. Its details stand in one of its rows, which has its position. */
export function ownCategory(sheet: Sheet, line: Line): DraftCategory | null {
  const [name, slug, description] = [
    sheet.text(line, 'category', 200),
    sheet.text(line, 'categorySlug'),
    sheet.raw(line, 'categoryBody'),
  ];
  if (!name) return null;
  const position = wholeNumber(sheet, line, 'categoryPosition', 0, MAX_POSITION) ?? undefined;
  const parentSlug = sheet.text(line, 'categoryParent');
  // Only in that row does a blank cell clear a value.
  const detail = <Value>(value: Value): Value | undefined =>
    value === null && position === undefined ? undefined : value;
  return {
    name,
    slug: slug ? slugOf(slug) : undefined,
    description: description ? truncate(description, 10_000) : undefined,
    position,
    parent: detail(parentSlug) === undefined ? undefined : { slug: parentSlug ?? null, row: line.row },
    seoTitle: detail(sheet.text(line, 'categorySeoTitle', MAX_SEO_TITLE)),
    seoDescription: detail(sheet.text(line, 'categorySeoDescription', MAX_SEO_DESCRIPTION)),
  };
}

export function wholeNumber(
  sheet: Sheet,
  line: Line,
  field: string,
  min: number,
  max: number,
): number | null | undefined {
  const text = sheet.number(line, field);
  if (text === null || text === undefined) return text;
  const number = Math.round(Number(text));
  if (number >= min && number <= max) return number;
  sheet.warn(line, field, `The cell was skipped: it must be a number from ${min} to ${max}.`);
  return undefined;
}

function taxClassOf(sheet: Sheet, line: Line): TaxClass | undefined {
  const text = sheet.text(line, 'taxClass')?.toLowerCase();
  const taxClass = TAX_CLASSES.find((known) => known === text);
  if (text && !taxClass)
    sheet.warn(line, 'taxClass', `The cell was skipped: it must be one of ${TAX_CLASSES.join(', ')}.`);
  return taxClass;
}

/** JSON that is too long for a cell goes on in the product's next rows. It is checked as the API would check it. */
function mapIn<Field extends 'attributes' | 'metadata'>(
  sheet: Sheet,
  lines: Line[],
  field: Field,
): ProductChangesDto[Field] | undefined {
  if (!sheet.has(field)) return undefined;
  const json = lines.map((line) => sheet.raw(line, field)).join('');
  try {
    return json.trim() ? validate(ProductChangesDto, { [field]: JSON.parse(json) as unknown })[field] : {};
  } catch (error) {
    if (!(error instanceof DomainError || error instanceof SyntaxError)) throw error;
    sheet.warn(
      lines[0] ?? null,
      field,
      `The cell was skipped: ${error instanceof DomainError ? error.message : 'it is not JSON.'}`,
    );
    return undefined;
  }
}
