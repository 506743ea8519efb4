import { truncate } from '#core/common/fold.js';
import { isBlank } from '#core/validation/fields.js';
import { MAX_FURTHER_CATEGORIES } from '#modules/catalog/products/products.dto.js';
import type { Draft, DraftCategory } from './draft.js';

const MAX_DEPTH = 10;

const namesIn = (path: string[]): string[] =>
  path.map((name) => truncate(name.trim(), 200).trim()).filter((name) => !isBlank(name));

/** The last part of "Clothing > Shirts", wherever the store has it. */
export function categoryOf(path: string | null | undefined): Draft['category'] {
  if (!path) return path === undefined ? undefined : null;
  const name = namesIn(path.split('>')).at(-1);
  return name ? { name } : null;
}

/** The category at the end of a path, which starts at the top. */
export function categoryAt(path: string[]): DraftCategory | undefined {
  const names = namesIn(path).slice(-MAX_DEPTH);
  const name = names.pop();
  return name ? { name, ancestors: names } : undefined;
}

/** The first path is the main category, unless a later one lies within it. */
export function categoriesAt(paths: string[][] | undefined): Pick<Draft, 'category' | 'furtherCategories'> {
  if (!paths) return {};
  const all = paths.slice(0, MAX_FURTHER_CATEGORIES).flatMap((path) => categoryAt(path) ?? []);
  const keys = all.map(({ ancestors = [], name }) => `${[...ancestors, name].join('\n')}\n`);
  const [category = null, ...furtherCategories] = all.filter((_, index) => {
    const key = keys[index] ?? '';
    return keys.indexOf(key) === index && !keys.some((other) => other !== key && other.startsWith(key));
  });
  return { category, furtherCategories };
}
