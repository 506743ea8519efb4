import type { Type } from '@nestjs/common';
import { BooleanField, IntegerField, ListField, RawTextField } from '#core/validation/fields.js';

export const MAX_COUNTED_ROWS = 10_000;

/** The query of a list: `limit`, and `cursor` or `page`. Extend it with your filters. */
export class PageQuery {
  @IntegerField({ min: 1, max: 100, optional: true, default: 20, description: 'Items in a page.' })
  limit: number = 20;

  @RawTextField({ min: 1, max: 2000, optional: true, description: 'The `nextCursor` of the page before.' })
  cursor?: string;

  @IntegerField({
    min: 1,
    max: MAX_COUNTED_ROWS,
    optional: true,
    description: 'A page by number, in place of `cursor`, up to row 10,000. The answer then has `total`.',
  })
  page?: number;
}

/** One page of a list. `nextCursor` leads to the next, and is `null` on the last. */
export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
  total?: number;
  totalCapped?: boolean;
}

/** The base of a list's answer: `class ProductPageDto extends PageOf(ProductDto) {}`. */
export function PageOf<Item>(item: Type<Item>): Type<Page<Item>> {
  class PageDto implements Page<Item> {
    @ListField(item)
    items!: Item[];

    @RawTextField({ max: 2000, nullable: true, example: null, description: '`null` on the last page.' })
    nextCursor!: string | null;

    @IntegerField({ optional: true, example: 1, description: 'Only with `page`. Stops at 10,000.' })
    total?: number;

    @BooleanField({
      optional: true,
      example: false,
      description: 'Only with `page`. Whether there are more than `total`.',
    })
    totalCapped?: boolean;
  }
  return PageDto;
}

/** The same page with each item changed, such as from an entity to its DTO. */
export function mapPage<From, To>(page: Page<From>, change: (item: From) => To): Page<To> {
  return { ...page, items: page.items.map(change) };
}

/** Every item of a list, a page at a time, holding no connection in between. */
export async function* allPages<Item>(read: (query: PageQuery) => Promise<Page<Item>>): AsyncGenerator<Item> {
  let cursor: string | undefined;
  do {
    const { items, nextCursor } = await read({ limit: 200, cursor });
    yield* items;
    cursor = nextCursor ?? undefined;
  } while (cursor);
}

/** Every item of a list that is known to be short, such as the parcels of one order. */
export async function allItems<Item>(read: (query: PageQuery) => Promise<Page<Item>>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of allPages(read)) items.push(item);
  return items;
}
