export const MAX_FACET_VALUES = 500;

const SIZES = `xxxs 3xs xxs 2xs xs x-small extra-small s small m medium l large xl x-large extra-large xxl 2xl xx-large
  xxxl 3xl 4xl 5xl 6xl`.split(/\s+/);

const collator = new Intl.Collator('en', { numeric: true });

/** Alphabetical, but 9 comes before 10. */
export function compareNames(a: string, b: string): number {
  return collator.compare(a, b) || (a < b ? -1 : 1);
}

function sizeOf(value: string): number {
  const place = SIZES.indexOf(value.toLowerCase().replaceAll(' ', '-'));
  return place < 0 ? SIZES.length : place;
}

/** In `count` products, `value` is directly followed by `next`. */
export interface Succession {
  value: string;
  next: string;
  count: number;
}

/**
 * Merges the orders in which products list an option's values. Where they disagree, most products win. Where they do not
 * say, clothing sizes go from small to large, and the rest by name.
 */
export function inShopOrder(values: string[], successions: Succession[]): string[] {
  // For each value, how many products put one before it that is still to be placed.
  const waits = new Map(
    values.toSorted((a, b) => sizeOf(a) - sizeOf(b) || compareNames(a, b)).map((value) => [value, 0]),
  );
  const following = new Map<string, Succession[]>();
  const add = (value: string, count: number): void => {
    if (waits.has(value)) waits.set(value, (waits.get(value) ?? 0) + count);
  };
  for (const succession of successions.filter(({ value }) => waits.has(value))) {
    add(succession.next, succession.count);
    if (!following.get(succession.value)?.push(succession)) following.set(succession.value, [succession]);
  }

  const ordered: string[] = [];
  while (waits.size > 0) {
    let [first, least] = ['', Infinity];
    for (const [value, count] of waits) {
      if (count < least) [first, least] = [value, count];
      if (least === 0) break;
    }
    ordered.push(first);
    waits.delete(first);
    for (const { next, count } of following.get(first) ?? []) add(next, -count);
  }
  return ordered;
}
