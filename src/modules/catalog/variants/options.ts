import { truncate } from '#core/common/fold.js';
import { MAX_LABEL } from '../catalog.fields.js';
import { ProductOptionDto } from './variants.dto.js';

type Options = Record<string, string>;

/** The options that these variants have, each with its values in the order in which they first appear. */
export function optionListsOf(variants: { options?: Options }[]): ProductOptionDto[] {
  const lists: ProductOptionDto[] = [];
  for (const { options = {} } of variants) {
    for (const [name, value] of Object.entries(options)) {
      const list = lists.find((one) => one.name === name);
      if (!list) lists.push({ name, values: [value] });
      else if (!list.values.includes(value)) list.values.push(value);
    }
  }
  return lists;
}

/** Every choice of one value from each list. The last list changes fastest. */
export function combinationsOf(lists: ProductOptionDto[]): Options[] {
  return lists.reduce<Options[]>(
    (combinations, { name, values }) =>
      combinations.flatMap((options) => values.map((value) => ({ ...options, [name]: value }))),
    [{}],
  );
}

/** Sorts by the first list, then by the second, and so on. Values that a list lacks come last. */
export function sortedByOptions<Item extends { options: Options }>(
  variants: Item[],
  lists: ProductOptionDto[],
): Item[] {
  const place = ({ options }: Item, { name, values }: ProductOptionDto): number =>
    values.includes(options[name] ?? '') ? values.indexOf(options[name] ?? '') : values.length;
  return variants.toSorted((a, b) => lists.map((list) => place(a, list) - place(b, list)).find(Boolean) ?? 0);
}

/** The same text for the same options, in whatever order their names stand. */
export function optionsKey(options: Options = {}): string {
  return JSON.stringify(Object.entries(options).sort());
}

/** Such as TEE-RED-XL. */
export function skuOf(prefix: string, options: Options): string {
  const parts = Object.values(options).map((value) => value.toUpperCase().replace(/\s+/g, '-'));
  return truncate([prefix, ...parts].join('-'), MAX_LABEL);
}
