import { fault, invalid } from '#core/common/common.errors.js';
import type { ProductDto } from '../products/products.dto.js';
import { optionsKey } from '../variants/options.js';
import type { ProductOptionDto, VariantDto } from '../variants/variants.dto.js';

/**
 * The options that each variant for sale has under new lists. It keeps its values, also where an option was renamed, and
 * takes the first value of a new option. Lists that would leave a variant out, or make two alike, are refused.
 */
export function fitToLists(
  { variants }: Pick<ProductDto, 'variants'>,
  lists: ProductOptionDto[],
): [VariantDto, Record<string, string>][] {
  const seen = new Set<string>();
  return variants
    .filter(({ archived }) => !archived)
    .map((variant) => {
      const own = Object.entries(variant.options);
      const unlisted = own.filter(([name]) => !lists.some((list) => list.name === name)).map(([, value]) => value);
      const pairs = lists.map(({ name, values }): [string, string] => {
        const value = variant.options[name] ?? unlisted.find((one) => values.includes(one)) ?? values[0] ?? '';
        if (!values.includes(value))
          throw invalid(
            fault('options', 'conflict', `must keep “${value}” until its variants are deleted or archived`),
          );
        return [name, value];
      });
      const options = Object.fromEntries(pairs);
      if (seen.has(optionsKey(options)))
        throw invalid(fault('options', 'duplicate', 'would make two variants alike. Delete or archive one first'));
      seen.add(optionsKey(options));
      return [variant, options];
    });
}
