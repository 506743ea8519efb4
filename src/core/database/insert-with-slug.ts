import { Like, type QueryDeepPartialEntity, type Repository } from 'typeorm';
import { SlugTaken } from '#core/common/common.errors.js';
import { firstFreeSlug, slugify } from '#core/common/slug.js';
import { OldSlug, type SluggedKind } from './old-slugs/old-slug.entity.js';

interface Slugged {
  id: string;
  slug: string;
}

/**
 * Inserts a row under the slug that the caller chose, or else under the first free one made of `name`, and gives its id.
 * The unique index decides: whoever loses a race for a made-up slug takes the next.
 */
export async function insertWithSlug<Entity extends Slugged>(
  repository: Repository<Entity>,
  values: QueryDeepPartialEntity<Entity> & { slug?: string },
  kind: SluggedKind,
  name: string,
): Promise<string> {
  const base = slugify(name, kind);
  const rows = repository as unknown as Repository<Slugged>;
  for (;;) {
    const slug = values.slug ?? firstFreeSlug(base, await slugsFrom(rows, kind, base));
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

/** Old slugs count as taken, so that their links keep leading where they did. */
async function slugsFrom(rows: Repository<Slugged>, kind: SluggedKind, base: string): Promise<Set<string>> {
  const similar = [{ slug: base }, { slug: Like(`${base}-%`) }];
  const inUse = await rows.find({ select: { slug: true }, where: similar });
  const old = await rows.manager.findBy(
    OldSlug,
    similar.map((where) => ({ ...where, kind })),
  );
  return new Set([...inUse, ...old].map((row) => row.slug));
}
