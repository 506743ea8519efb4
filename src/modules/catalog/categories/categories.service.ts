import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { pageAfter } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { CategoryCreated, CategoryDeleted, CategoryUpdated } from '../catalog.events.js';
import { type ProductImage, SweepImage, toImageDto } from '../images/product-image.js';
import { CategoryChangesDto, CategoryDto, CategoryQuery, NewCategoryDto } from './categories.dto.js';
import { CategoriesRepository } from './categories.repository.js';
import { CategoryTree } from './category-tree.js';
import { Category } from './category.entity.js';

@Injectable()
export class CategoriesService {
  constructor(
    private readonly categoriesRepository: CategoriesRepository,
    private readonly jobs: Jobs,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(where: IdOrSlug): Promise<CategoryDto> {
    return this.toDto(found(await this.categoriesRepository.find(where), 'category'));
  }

  async list(query: CategoryQuery): Promise<Page<CategoryDto>> {
    return mapPage(await this.categoriesRepository.list(query), (category) => this.toDto(category));
  }

  async tree(): Promise<CategoryTree> {
    return new CategoryTree(await this.categoriesRepository.nodes());
  }

  /** The ids of a category and of all below it, or none if there is no such category. */
  subtree(where: IdOrSlug): Promise<string[]> {
    return this.categoriesRepository.subtree(where);
  }

  /** Refuses `field` unless all of these categories exist, and keeps them until the unit of work ends. */
  async hold(ids: string[], field: string): Promise<void> {
    if (ids.length > 0 && (await this.categoriesRepository.hold(ids)) < ids.length)
      throw invalid(fault(field, 'not_found', 'names a category that does not exist'));
  }

  create(category: NewCategoryDto): Promise<CategoryDto> {
    return this.unitOfWork.run(async () => {
      const position = category.position ?? (await this.categoriesRepository.nextPosition(category.parentId ?? null));
      const created = await this.get({ id: await this.categoriesRepository.insert({ ...category, position }) });
      this.events.publish(CategoryCreated, { id: created.id, slug: created.slug });
      return created;
    });
  }

  update(where: IdOrSlug, changes: CategoryChangesDto, expected: ExpectedVersions): Promise<CategoryDto> {
    const { parentId } = changes;
    return this.unitOfWork.run(async () => {
      if (parentId) await this.categoriesRepository.lockTree();
      const category = await this.lock(where, expected);
      if (parentId && (await this.subtree({ id: category.id })).includes(parentId))
        throw invalid(fault('parentId', 'conflict', 'must not be the category itself, or one below it'));
      this.events.publish(CategoryUpdated, pageAfter(category, changes));
      return this.toDto(await this.categoriesRepository.save(changes, category));
    });
  }

  /** Takes the place of the category's picture, whose files are then deleted. */
  setImage(where: IdOrSlug, image: ProductImage | null): Promise<void> {
    return this.unitOfWork.run(async () => {
      const category = await this.lock(where, undefined);
      this.sweepImageOf(category);
      await this.categoriesRepository.save({}, Object.assign(category, { image }));
      this.events.publish(CategoryUpdated, { id: category.id, slug: category.slug });
    });
  }

  delete(where: IdOrSlug, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.categoriesRepository.lockTree();
      const category = await this.lock(where, expected);
      await this.categoriesRepository.delete(category.id);
      this.sweepImageOf(category);
      this.events.publish(CategoryDeleted, { id: category.id, slug: category.slug });
    });
  }

  private async lock(where: IdOrSlug, expected: ExpectedVersions): Promise<Category> {
    const category = found(await this.categoriesRepository.findForEdit(where), 'category');
    assertVersion(category, expected);
    return category;
  }

  private sweepImageOf({ id, image }: Category): void {
    if (image) this.jobs.add(SweepImage, { categoryId: id, id: image.id });
  }

  private toDto({ image, ...category }: Category): CategoryDto {
    return { ...category, image: image && toImageDto(image, this.settings.PUBLIC_URL) };
  }
}
