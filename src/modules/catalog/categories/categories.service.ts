import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { pageAfter } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { CategoryCreated, CategoryDeleted, CategoryUpdated } from '../catalog.events.js';
import type { CategoryChangesDto, CategoryDto, CategoryQuery, NewCategoryDto } from './categories.dto.js';
import { CategoriesRepository } from './categories.repository.js';
import type { Category } from './category.entity.js';

@Injectable()
export class CategoriesService {
  constructor(
    private readonly categoriesRepository: CategoriesRepository,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(where: IdOrSlug): Promise<CategoryDto> {
    return found(await this.categoriesRepository.find(where), 'category');
  }

  list(query: CategoryQuery): Promise<Page<CategoryDto>> {
    return this.categoriesRepository.list(query);
  }

  create(category: NewCategoryDto): Promise<CategoryDto> {
    return this.unitOfWork.run(async () => {
      const created = await this.get({ id: await this.categoriesRepository.insert(category) });
      this.events.publish(CategoryCreated, { id: created.id, slug: created.slug });
      return created;
    });
  }

  update(where: IdOrSlug, changes: CategoryChangesDto, expected: ExpectedVersions): Promise<CategoryDto> {
    return this.unitOfWork.run(async () => {
      const category = await this.lock(where, expected);
      this.events.publish(CategoryUpdated, pageAfter(category, changes));
      return this.categoriesRepository.save(changes, category);
    });
  }

  delete(where: IdOrSlug, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { id, slug } = await this.lock(where, expected);
      await this.categoriesRepository.delete(id);
      this.events.publish(CategoryDeleted, { id, slug });
    });
  }

  private async lock(where: IdOrSlug, expected: ExpectedVersions): Promise<Category> {
    const category = found(await this.categoriesRepository.findForEdit(where), 'category');
    assertVersion(category, expected);
    return category;
  }
}
