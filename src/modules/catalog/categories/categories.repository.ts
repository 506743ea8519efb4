import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, IsNull, type Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { fault, invalid, SlugTaken } from '#core/common/common.errors.js';
import { type IdOrSlug } from '#core/common/slug.js';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import { insertWithSlug } from '#core/database/insert-with-slug.js';
import { OldSlugs } from '#core/database/old-slugs/old-slugs.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint, onStillReferenced } from '#core/database/sql-errors.js';
import { containing, sql } from '#core/database/sql.js';
import { CategoryInUse } from '../catalog.errors.js';
import { CategoryQuery, MAX_POSITION, NewCategoryDto } from './categories.dto.js';
import type { CategoryNode } from './category-tree.js';
import { Category } from './category.entity.js';

const toDomainError = onConstraint({
  categories_slug_key: () => SlugTaken.at('slug'),
  categories_parent_id_fkey: () => invalid(fault('parentId', 'not_found', 'is not the id of a category')),
});

@Injectable()
export class CategoriesRepository {
  constructor(
    @InjectRepository(Category) private readonly categoryRepository: Repository<Category>,
    private readonly oldSlugs: OldSlugs,
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
    private readonly pager: Pager,
  ) {}

  /** In SQL, since every page of a category asks for it. */
  find(where: IdOrSlug): Promise<Category | undefined> {
    return this.oldSlugs.find('category', where, (one) =>
      this.database.first<Category>(sql`
        SELECT id, version, created_at AS "createdAt", updated_at AS "updatedAt", slug, name, description, parent_id AS "parentId",
          position, image, seo_title AS "seoTitle", seo_description AS "seoDescription"
        FROM categories WHERE ${'id' in one ? sql`id = ${one.id}` : sql`slug = ${one.slug}`}`),
    );
  }

  findForEdit(where: IdOrSlug): Promise<Category | null> {
    return this.oldSlugs.find('category', where, (one) =>
      this.categoryRepository.findOne({ where: one, lock: FOR_EDIT }),
    );
  }

  list(query: CategoryQuery): Promise<Page<Category>> {
    const rows = this.categoryRepository.createQueryBuilder('c');
    if (query.q !== undefined) rows.andWhere('c.name ILIKE :q', { q: containing(query.q) });
    if (query.parentId !== undefined) rows.andWhere({ parentId: query.parentId });
    return this.pager.page(rows, query, {
      slug: { key: 'c.slug', type: 'text' },
      position: { key: 'c.position', type: 'integer' },
      createdAt: 'c.created_at',
    });
  }

  nodes(): Promise<CategoryNode[]> {
    return this.database.rows(
      sql`SELECT id, slug, name, parent_id AS "parentId" FROM categories ORDER BY position, id`,
    );
  }

  /** The ids of a category and of all below it. */
  async subtree(where: IdOrSlug): Promise<string[]> {
    const ids = await this.oldSlugs.find('category', where, async (one) => {
      const { ids } = await this.database.one<{ ids: string[] | null }>(sql`
        WITH RECURSIVE subtree AS (
          SELECT id FROM categories WHERE ${'id' in one ? sql`id = ${one.id}` : sql`slug = ${one.slug}`}
          UNION SELECT c.id FROM categories c JOIN subtree ON c.parent_id = subtree.id
        ) SELECT json_agg(id) AS ids FROM subtree`);
      return ids;
    });
    return ids ?? [];
  }

  /** Keeps other moves, deletions and bulk writes waiting. Two moves at once could otherwise close a circle. */
  lockTree(): Promise<void> {
    return this.database.lock('catalogue');
  }

  /** Keeps the categories from being deleted, as a foreign key would, and gives how many of them exist. */
  async hold(ids: string[]): Promise<number> {
    return (
      await this.categoryRepository.find({
        select: { id: true },
        where: { id: In(ids) },
        lock: { mode: 'for_key_share' },
      })
    ).length;
  }

  async nextPosition(parentId: string | null): Promise<number> {
    const last = await this.categoryRepository.maximum('position', { parentId: parentId ?? IsNull() });
    return Math.min((last ?? -1) + 1, MAX_POSITION);
  }

  insert(category: NewCategoryDto): Promise<string> {
    this.responseCache.invalidate(TAGS.catalog);
    return insertWithSlug(this.categoryRepository, category, 'category', category.name).catch(toDomainError);
  }

  async save(changes: Partial<Category>, category: Category): Promise<Category> {
    this.responseCache.invalidate(TAGS.catalog);
    await this.oldSlugs.keep('category', category, changes);
    return this.categoryRepository.save(this.categoryRepository.merge(category, changes)).catch(toDomainError);
  }

  async delete(id: string): Promise<void> {
    this.responseCache.invalidate(TAGS.catalog);
    await this.categoryRepository.delete({ id }).catch(onStillReferenced(() => new CategoryInUse()));
    // Checked after the deletion, which has waited for every edit that holds the category.
    const further = sql`SELECT FROM products WHERE category_ids <> '{}' AND category_ids @> ARRAY[${id}::uuid] LIMIT 1`;
    if (await this.database.first(further)) throw new CategoryInUse();
    await this.oldSlugs.deleteOf(id);
  }
}
