import { randomUUID } from 'node:crypto';
import { fold, truncate } from '#core/common/fold.js';
import { slugify } from '#core/common/slug.js';
import type { CategoryRow } from '#modules/catalog/bulk/bulk-rows.js';
import { MAX_POSITION } from '#modules/catalog/categories/categories.dto.js';
import { MAX_FURTHER_CATEGORIES } from '#modules/catalog/products/products.dto.js';
import type { DraftCategory } from '../reading/draft.js';
import { Problems } from '../reading/problems.js';
import { apply, nextFreeSlug } from './apply-draft.js';

const DETAILS = ['description', 'position', 'seoTitle', 'seoDescription'] as const;

const placeOf = (parentId: string | null, name: string): string => `${parentId ?? ''} ${fold(name)}`;

/** Finds each category that a file names, in any case or accent, or makes it. */
export class CategoryPlan {
  readonly toSave = new Set<CategoryRow>();
  created = 0;
  private readonly bySlug: Map<string, CategoryRow>;
  private readonly byName: Map<string, CategoryRow>;

  /** By the parent's id and the name. */
  private readonly byPlace: Map<string, CategoryRow>;
  private readonly byId: Map<string, CategoryRow>;
  /** The store's top-level categories that the file does not have at the top. */
  private readonly movable: Map<string, CategoryRow>;
  private readonly lastNumbers = new Map<string, number>();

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
    const top = existing.filter(({ parentId }) => parentId === null).toReversed();
    const lower = existing.filter(({ parentId }) => parentId !== null).sort((a, b) => b.position - a.position);
    this.movable = new Map(top.map((category) => [fold(category.name), category]));
    this.byName = new Map([...lower, ...top].map((category) => [fold(category.name), category]));
    this.byPlace = new Map([...lower, ...top].map((category) => [placeOf(category.parentId, category.name), category]));
    this.byId = new Map(existing.map((category) => [category.id, category]));
  }

  nameOf(id: string | null): string | null {
    return this.byId.get(id ?? '')?.name ?? null;
  }

  /** Makes all that a file names, and then gives them their parents, which may stand further down in it. */
  addAll(drafts: DraftCategory[]): void {
    for (const { name, ancestors } of drafts) this.movable.delete(fold(ancestors?.[0] ?? name));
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
    const { byId } = this;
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

  /** A path finds each of its names below the one before. An earlier import may have left the last one at the top. */
  private addPath(names: string[]): string {
    let parentId: string | null = null;
    for (const [depth, name] of names.entries()) {
      const place = placeOf(parentId, name);
      const known = this.byPlace.get(place);
      const category: CategoryRow =
        known ??
        (depth === names.length - 1 ? this.movable.get(fold(name)) : undefined) ??
        this.create(name, undefined, parentId);
      if (!known && category.parentId !== parentId) {
        this.movable.delete(fold(name));
        this.toSave.add(Object.assign(category, { parentId }));
      }
      this.byPlace.set(place, category);
      parentId = category.id;
    }
    return parentId ?? '';
  }

  private add(draft: DraftCategory): string {
    if (draft.ancestors) return this.addPath([...draft.ancestors, draft.name]);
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

  private create(name: string, givenSlug: string | undefined, parentId: string | null = null): CategoryRow {
    const slug = givenSlug ?? nextFreeSlug(slugify(name, 'category'), this.bySlug, this.lastNumbers);
    const category = {
      id: randomUUID(),
      slug,
      name,
      description: '',
      parentId,
      position: Math.min(++this.lastPosition, MAX_POSITION),
      seoTitle: null,
      seoDescription: null,
    };
    this.bySlug.set(slug, category);
    this.byId.set(category.id, category);
    if (!this.byPlace.has(placeOf(parentId, name))) this.byPlace.set(placeOf(parentId, name), category);
    if (!this.byName.has(fold(name))) this.byName.set(fold(name), category);
    this.toSave.add(category);
    this.created++;
    return category;
  }
}
