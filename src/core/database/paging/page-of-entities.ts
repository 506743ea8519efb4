import type { SelectQueryBuilder } from 'typeorm';
import { Keyset, MOST_COUNTED, type Sort } from './keyset.js';
import type { Page, PageQuery } from './page.dto.js';

/** One page of a TypeORM query that gives one row per entity. */
export async function pageOfEntities<Entity extends { id: string }>(
  filtered: SelectQueryBuilder<Entity>,
  sort: Sort,
  query: PageQuery,
): Promise<Page<Entity>> {
  const keyset = new Keyset(sort, query);
  const id = `${filtered.escape(filtered.alias)}.id`;
  const builder = filtered
    .clone()
    // In brackets, or TypeORM would take it for a new name of the column and leave that out of the entity.
    .addSelect(`(${keyset.selectKey})`, 'pageKey')
    .orderBy(sort.key, keyset.direction)
    .addOrderBy(id, keyset.direction)
    .limit(keyset.fetch)
    .offset(keyset.offset);
  if (keyset.after) {
    const { key: pageKey, id: pageId } = keyset.after;
    builder.andWhere(`(${sort.key}, ${id}) ${keyset.comparison} (${keyset.restoreKey.join(':pageKey')}, :pageId)`, {
      pageKey,
      pageId,
    });
  }
  const { entities, raw } = await builder.getRawAndEntities<{ pageKey: string | number }>();

  return keyset.page(
    entities,
    raw.map((row) => row.pageKey),
    async () => {
      const counted = await filtered
        .createQueryBuilder()
        .select('count(*)', 'total')
        .from(`(${filtered.clone().select('1').limit(MOST_COUNTED).getQuery()})`, 'counted')
        .setParameters(filtered.getParameters())
        .getRawOne<{ total: number }>();
      return counted?.total ?? 0;
    },
  );
}
