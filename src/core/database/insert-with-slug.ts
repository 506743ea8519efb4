import { Like, type QueryDeepPartialEntity, type Repository } from 'typeorm';
import { SlugTaken } from '#core/common/common.errors.js';
import { firstFreeSlug } from '#core/common/slug.js';

interface Slugged {
  id: string;
  slug: string;
}

/**
 * Inserts a row under the slug that the caller chose, or else under the first free one from `base`, and gives its id.
 * The unique index decides: whoever loses a race for a made-up slug takes the next.
 */
export async function insertWithSlug<Entity extends Slugged>(
  repository: Repository<Entity>,
  values: QueryDeepPartialEntity<Entity> & { slug?: string },
  base: string,
): Promise<string> {
  const rows = repository as unknown as Repository<Slugged>;
  for (;;) {
    const slug = values.slug ?? firstFreeSlug(base, await slugsFrom(rows, base));
    const inserted = await rows
      .createQueryBuilder()
      .insert()
      .values({ ...(values as object), slug })
      .orUpdate([], ['slug'])
      .returning('id')
      .updateEntity(false)
      .execute();
    const [row] = inserted.raw as { id: string }[];
    if (row) return row.id;
    if (values.slug !== undefined) throw SlugTaken.at('slug');
  }
}

async function slugsFrom(rows: Repository<Slugged>, base: string): Promise<Set<string>> {
  const similar = await rows.find({ select: { slug: true }, where: [{ slug: base }, { slug: Like(`${base}-%`) }] });
  return new Set(similar.map((row) => row.slug));
}
