import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import type { CategoryChangesDto, CategoryDto, CategoryQuery, NewCategoryDto } from './categories.dto.js';
import { CategoriesRepository } from './categories.repository.js';
import type { Category } from './category.entity.js';

@Injectable()
export class CategoriesService {
  constructor(
    private readonly categoriesRepository: CategoriesRepository,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(where: IdOrSlug): Promise<CategoryDto> {
    return found(await this.categoriesRepository.find(where), 'category');
  }

  list(query: CategoryQuery): Promise<Page<CategoryDto>> {
    return this.categoriesRepository.list(query);
  }

  create(category: NewCategoryDto): Promise<CategoryDto> {
    return this.unitOfWork.run(async () => this.get({ id: await this.categoriesRepository.insert(category) }));
  }

  update(where: IdOrSlug, changes: CategoryChangesDto, expected: ExpectedVersions): Promise<CategoryDto> {
    return this.unitOfWork.run(async () => this.categoriesRepository.save(changes, await this.lock(where, expected)));
  }

  delete(where: IdOrSlug, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => this.categoriesRepository.delete((await this.lock(where, expected)).id));
  }

  private async lock(where: IdOrSlug, expected: ExpectedVersions): Promise<Category> {
    const category = found(await this.categoriesRepository.findForEdit(where), 'category');
    assertVersion(category, expected);
    return category;
  }
}
