import { randomUUID } from 'node:crypto';
import { fold, truncate } from '#core/common/fold.js';
import { firstFreeSlug, slugify } from '#core/common/slug.js';
import type { CategoryRow } from '#modules/catalog/bulk/bulk-rows.js';
import { MAX_POSITION } from '#modules/catalog/categories/categories.dto.js';
import { MAX_FURTHER_CATEGORIES } from '#modules/catalog/products/products.dto.js';
import type { DraftCategory } from '../reading/draft.js';
import { Problems } from '../reading/problems.js';
import { apply } from './apply-draft.js';

const DETAILS = ['description', 'position', 'seoTitle', 'seoDescription'] as const;

/** Finds each category that a file names, in any case or accent, or makes it. */
export class CategoryPlan {
  readonly toSave = new Set<CategoryRow>();
  created = 0;
  private readonly bySlug: Map<string, CategoryRow>;
  private readonly byName: Map<string, CategoryRow>;

  private readonly parents = new Map<CategoryRow, NonNullable<DraftCategory['parent']>>();
  private readonly ids = new WeakMap<DraftCategory, string>();
  private lastPosition: number;

  constructor(
    existing: CategoryRow[],
    private readonly problems: Problems,
    private readonly columns: Record<string, string | undefined>,
  ) {
    this.lastPosition = existing.reduce((last, { position }) => Math.max(last, position), -1);
    this.bySlug = new Map(existing.map((category) => [category.slug, category]));
    this.byName = new Map(existing.toReversed().map((category) => [fold(category.name), category]));
  }

  /** Makes all that a file names, and then gives them their parents, which may stand further down in it. */
  addAll(drafts: DraftCategory[]): void {
    for (const draft of drafts) this.ids.set(draft, this.add(draft));
    this.setParents();
  }

  idOf(draft: DraftCategory): string {
    return this.ids.get(draft) ?? this.add(draft);
  }

  /** The categories with these slugs. One that neither the store nor the file has gives a warning. */
  idsOf(slugs: string[], row: number, field: string): string[] {
    return [...new Set(slugs)].slice(0, MAX_FURTHER_CATEGORIES).flatMap((slug) => {
      const id = this.bySlug.get(slug)?.id;
      if (!id) this.problems.warn(row, this.columns[field] ?? null, `There is no category "${truncate(slug, 60)}".`);
      return id ?? [];
    });
  }

  private setParents(): void {
    const byId = new Map([...this.bySlug.values()].map((category) => [category.id, category]));
    const isWithin = (id: string | null, top: CategoryRow): boolean => {
      for (let above = byId.get(id ?? ''); above; above = byId.get(above.parentId ?? ''))
        if (above === top) return true;
      return false;
    };
    // All are taken out first, so that a parent and its child can change places.
    const moves = [...this.parents].map(([category, parent]) => ({ category, ...parent, before: category.parentId }));
    for (const { category } of moves) category.parentId = null;
    for (const { category, slug, row, before } of moves) {
      const [parentId = slug === null ? null : before] = this.idsOf(slug === null ? [] : [slug], row, 'categoryParent');
      if (!isWithin(parentId, category)) category.parentId = parentId;
      else
        this.problems.warn(
          row,
          this.columns.categoryParent ?? null,
          'This parent would close a circle, so the category has none.',
        );
      if (category.parentId !== before) this.toSave.add(category);
    }
  }

  private add(draft: DraftCategory): string {
    const { name, slug, parent } = draft;
    const key = fold(name);
    const slugged = this.bySlug.get(slug ?? '');
    // In an edited export, a new name beside the old slug moves the product.
    const known = slugged && fold(slugged.name) === key ? slugged : slug && !slugged ? undefined : this.byName.get(key);
    const category = known ?? this.create(name, slug && !slugged ? slug : undefined);
    if (category.slug !== slug) return category.id;
    if (DETAILS.some((field) => draft[field] !== undefined && draft[field] !== category[field])) {
      apply<CategoryRow>(category, draft, [...DETAILS]);
      this.toSave.add(category);
    }
    if (parent) this.parents.set(category, parent);
    return category.id;
  }

  private create(name: string, slug = firstFreeSlug(slugify(name, 'category'), this.bySlug)): CategoryRow {
    const category = {
      id: randomUUID(),
      slug,
      name,
      description: '',
      parentId: null,
      position: Math.min(++this.lastPosition, MAX_POSITION),
      seoTitle: null,
      seoDescription: null,
    };
    this.bySlug.set(slug, category);
    if (!this.byName.has(fold(name))) this.byName.set(fold(name), category);
    this.toSave.add(category);
    this.created++;
    return category;
  }
}
