import { optionsKey } from '#modules/catalog/variants/options.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';
import type { VariantDto } from '#modules/catalog/variants/variants.dto.js';
import { isAvailable } from './offer.js';

export interface Picker {
  /** Absent where the variants are listed whole. */
  name?: string;
  values: {
    label: string;
    /** The variant that choosing it leads to. */
    variantId: string;
    isChosen: boolean;
    /** With the other options as they are. */
    isSoldOut: boolean;
  }[];
}

/** A picker for each option. Where options do not tell the variants apart, one picker lists the variants themselves. */
export function pickersOf({ options, variants }: ProductDto, chosen: VariantDto): Picker[] {
  const isGrid =
    variants.every((variant) => Object.keys(variant.options).length === options.length) &&
    new Set(variants.map((variant) => optionsKey(variant.options))).size === variants.length;
  if (!isGrid) {
    const values = variants.map((variant, index) => ({
      label: Object.values(variant.options).join(', ') || (variant.sku ?? String(index + 1)),
      variantId: variant.id,
      isChosen: variant === chosen,
      isSoldOut: !isAvailable(variant),
    }));
    return [{ values }];
  }

  const likeness = (variant: VariantDto): number =>
    options.filter(({ name }) => variant.options[name] === chosen.options[name]).length;
  const nearestFirst = variants.toSorted(
    (a, b) => likeness(b) - likeness(a) || Number(isAvailable(b)) - Number(isAvailable(a)),
  );
  return options.map(({ name, values }) => ({
    name,
    values: values.map((label) => {
      const nearest = nearestFirst.find((variant) => variant.options[name] === label) ?? chosen;
      return { label, variantId: nearest.id, isChosen: nearest === chosen, isSoldOut: !isAvailable(nearest) };
    }),
  }));
}
