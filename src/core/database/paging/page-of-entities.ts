import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { Sql } from '../sql.js';
import { Keyset, MOST_COUNTED, type Sort } from './keyset.js';
import type { Page, PageQuery } from './page.dto.js';

/** Adds hand-written SQL to a TypeORM query's conditions. */
export function andWhere<Entity extends ObjectLiteral>(
  builder: SelectQueryBuilder<Entity>,
  condition: Sql,
): SelectQueryBuilder<Entity> {
  const prefix = `pager${Object.keys(builder.getParameters()).length}_`;
  const values: unknown[] = [];
  const text = condition.render(values).replace(/\$(\d+)/g, `:${prefix}$1`);
  return builder.andWhere(text, Object.fromEntries(values.map((value, index) => [`${prefix}${index + 1}`, value])));
}

/** One page of a TypeORM query that gives one row per entity, in a fixed order. `Pager` adds `sort`, `from` and `to`. */
export async function pageOfEntities<Entity extends { id: string }>(
  filtered: SelectQueryBuilder<Entity>,
  sort: Sort,
  query: PageQuery,
): Promise<Page<Entity>> {
  const id = `${filtered.escape(filtered.alias)}.id`;
  const keyset = new Keyset(sort, query, id);
  const builder = andWhere(filtered.clone(), keyset.after)
    // In brackets, or TypeORM would take it for a new name of the column and leave that out of the entity.
    .addSelect(`(${keyset.selectKey})`, 'pageKey')
    .orderBy(sort.key, keyset.direction)
    .addOrderBy(id, keyset.direction)
    .limit(keyset.fetch)
    .offset(keyset.offset);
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
