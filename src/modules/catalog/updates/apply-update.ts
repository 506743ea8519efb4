import { isDeepStrictEqual } from 'node:util';
import { fault, invalid } from '#core/common/common.errors.js';
import { truncate } from '#core/common/fold.js';
import { MAX_MONEY } from '#core/validation/limits.js';
import { MAX_TAGS } from '#core/validation/list-fields.js';
import type { ProductRow } from '../bulk/bulk-rows.js';
import { MAX_FURTHER_CATEGORIES } from '../products/products.dto.js';
import { ProductUpdateChangeDto, ProductUpdateDto, ProductUpdateValuesDto } from './product-updates.dto.js';

const MILLIONTHS = 1_000_000;

/** `price` changed by a percentage of up to six decimals, and rounded half up. */
export function changedByPercent(price: number, percent: number): number {
  const whole = BigInt(100 * MILLIONTHS);
  const exact = BigInt(price) * (whole + BigInt(Math.round(percent * MILLIONTHS)));
  return Number((exact + whole / 2n) / whole);
}

/** The product as the update leaves it. A variant that does not change is the same object as before. */
export function applyUpdate(product: ProductRow, update: ProductUpdateDto): ProductRow {
  const { pricePercent, priceAmount = 0, status = product.status, categoryId = product.categoryId } = update;
  const refuse = (field: string, code: string, reason: string): Error =>
    invalid(fault(field, code, `would give "${truncate(product.name, 60)}" ${reason}`));

  const tags = edited(product.tags, update.addTags, update.removeTags);
  if (tags.length > MAX_TAGS) throw refuse('addTags', 'too_many', `more than ${MAX_TAGS} tags`);
  const categoryIds = edited(product.categoryIds, update.addCategoryIds, update.removeCategoryIds);
  if (categoryIds.length > MAX_FURTHER_CATEGORIES)
    throw refuse('addCategoryIds', 'too_many', `more than ${MAX_FURTHER_CATEGORIES} further categories`);

  const variants = product.variants.map((variant) => {
    if (variant.price === null) return variant;
    const price =
      pricePercent === undefined ? variant.price + priceAmount : changedByPercent(variant.price, pricePercent);
    if (price < 0 || price > MAX_MONEY)
      throw refuse(
        pricePercent === undefined ? 'priceAmount' : 'pricePercent',
        'out_of_range',
        `a price ${price < 0 ? 'below 0' : `above ${MAX_MONEY}`}`,
      );
    return price === variant.price ? variant : { ...variant, price };
  });
  return { ...product, status, categoryId, categoryIds, tags, variants };
}

/** What differs between a product and the result of `applyUpdate`, if anything does. */
export function changeBetween(before: ProductRow, after: ProductRow): ProductUpdateChangeDto | undefined {
  const valuesOf = ({ status, categoryId, categoryIds, tags, variants }: ProductRow): ProductUpdateValuesDto => ({
    ...{ status, categoryId, categoryIds, tags },
    variants: variants
      .filter((_, index) => before.variants[index] !== after.variants[index])
      .map(({ id, sku, price }) => ({ id, sku, price })),
  });
  const [from, to] = [valuesOf(before), valuesOf(after)];
  return isDeepStrictEqual(from, to) ? undefined : { id: before.id, name: before.name, from, to };
}

function edited(list: string[], added: string[] = [], removed: string[] = []): string[] {
  return [...new Set([...list, ...added])].filter((item) => !removed.includes(item));
}
