import { randomUUID } from 'node:crypto';
import { fold } from '#core/common/fold.js';
import { firstFreeSlug, slugify } from '#core/common/slug.js';
import type { CategoryRow } from '#modules/catalog/bulk/bulk.service.js';
import type { DraftCategory } from '../reading/draft.js';

/** Finds each category that a file names, in any case or accent, or makes it. */
export class CategoryPlan {
  readonly toSave = new Set<CategoryRow>();
  created = 0;
  private readonly bySlug: Map<string, CategoryRow>;
  private readonly byName: Map<string, CategoryRow>;

  constructor(existing: CategoryRow[]) {
    this.bySlug = new Map(existing.map((category) => [category.slug, category]));
    this.byName = new Map(existing.toReversed().map((category) => [fold(category.name), category]));
  }

  idOf({ name, slug, description }: DraftCategory): string {
    const key = fold(name);
    const slugged = this.bySlug.get(slug ?? '');
    // In an edited export, a new name beside the old slug moves the product.
    const known = slugged && fold(slugged.name) === key ? slugged : slug && !slugged ? undefined : this.byName.get(key);
    const category = known ?? this.create(name, slug && !slugged ? slug : undefined);
    if (description !== undefined && description !== category.description && category.slug === slug) {
      this.toSave.add(Object.assign(category, { description }));
    }
    return category.id;
  }

  private create(name: string, slug = firstFreeSlug(slugify(name, 'category'), this.bySlug)): CategoryRow {
    const category = { id: randomUUID(), slug, name, description: '' };
    this.bySlug.set(slug, category);
    if (!this.byName.has(fold(name))) this.byName.set(fold(name), category);
    this.toSave.add(category);
    this.created++;
    return category;
  }
}
