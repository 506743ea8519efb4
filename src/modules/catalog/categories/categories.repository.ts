import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { SlugTaken } from '#core/common/common.errors.js';
import { type IdOrSlug, slugify } from '#core/common/slug.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import { insertWithSlug } from '#core/database/insert-with-slug.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint, onStillReferenced } from '#core/database/sql-errors.js';
import { containing } from '#core/database/sql.js';
import { CategoryInUse } from '../catalog.errors.js';
import type { CategoryQuery, NewCategoryDto } from './categories.dto.js';
import { Category } from './category.entity.js';

@Injectable()
export class CategoriesRepository {
  constructor(
    @InjectRepository(Category) private readonly categoryRepository: Repository<Category>,
    private readonly responseCache: ResponseCache,
    private readonly pager: Pager,
  ) {}

  find(where: IdOrSlug): Promise<Category | null> {
    return this.categoryRepository.findOneBy(where);
  }

  findForEdit(where: IdOrSlug): Promise<Category | null> {
    return this.categoryRepository.findOne({ where, lock: FOR_EDIT });
  }

  list(query: CategoryQuery): Promise<Page<Category>> {
    const rows = this.categoryRepository.createQueryBuilder('c');
    if (query.q !== undefined) rows.andWhere('c.name ILIKE :q', { q: containing(query.q) });
    return this.pager.page(rows, query, { slug: { key: 'c.slug', type: 'text' }, createdAt: 'c.created_at' });
  }

  insert(category: NewCategoryDto): Promise<string> {
    this.responseCache.invalidate(TAGS.catalog);
    return insertWithSlug(this.categoryRepository, category, slugify(category.name, 'category'));
  }

  save(changes: Partial<Category>, category: Category): Promise<Category> {
    this.responseCache.invalidate(TAGS.catalog);
    return this.categoryRepository
      .save(this.categoryRepository.merge(category, changes))
      .catch(onConstraint({ categories_slug_key: () => SlugTaken.at('slug') }));
  }

  async delete(id: string): Promise<void> {
    this.responseCache.invalidate(TAGS.catalog);
    await this.categoryRepository.delete({ id }).catch(onStillReferenced(() => new CategoryInUse()));
  }
}
