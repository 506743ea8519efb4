import { sequentialIds } from '#core/common/ids.js';
import { slugify } from '#core/common/slug.js';
import { UnreadableFile } from '#core/files/tables/table.js';
import type { BulkChanges, ProductRow, VariantRow } from '#modules/catalog/bulk/bulk-rows.js';
import { MAX_VARIANTS } from '#modules/catalog/variants/variants.dto.js';
import type { ImportedProduct } from '../imported-product.entity.js';
import { oldPathOf } from '../old-addresses/old-paths.js';
import type { ImportCountsDto } from '../product-imports.dto.js';
import { applyCustomCells } from '../reading/custom-cells.js';
import type { Draft, DraftVariant } from '../reading/draft.js';
import { Problems } from '../reading/problems.js';
import type { ParsedFile } from '../reading/read-file.js';
import {
  apply,
  attributesOf,
  blankProduct,
  blankVariant,
  differs,
  imageIdOf,
  mergeImages,
  movesStock,
  nextFreeSlug,
  PRODUCT_FIELDS,
  statusOf,
  taxClassOf,
  VARIANT_FIELDS,
} from './apply-draft.js';
import { CategoryPlan } from './category-plan.js';
import { type Known, matchVariants } from './match-products.js';
import { Preview } from './preview.js';
import { type Claim, refusedClaims } from './unique-codes.js';

/** A row's planned state. To save memory its old state is not kept, only whether it differs. */
interface Step<Row> extends Claim {
  after: Row;
  isNew: boolean;
  /** Whether a field other than the SKU or ISBN changes. Those two may still be refused as duplicates. */
  edited: boolean;
}

const COPIED_FIELDS = PRODUCT_FIELDS.filter((field) => field !== 'images');
const PRODUCT_EDITS = PRODUCT_FIELDS.filter((field) => field !== 'isbn');
const VARIANT_EDITS = VARIANT_FIELDS.filter((field) => field !== 'sku');
const RECORD_FIELDS: (keyof ImportedProduct)[] = ['source', 'exact', 'code', 'name', 'stock'];

/** Works out what a file changes in the store. Add every product, then call finish(). It touches no database. */
export class Plan {
  readonly changes: BulkChanges = {
    newProducts: [],
    changedProducts: [],
    newVariants: [],
    changedVariants: [],
    counts: [],
  };
  readonly importRecords: ImportedProduct[] = [];
  /** The product of each path of the old shop. */
  readonly oldPaths = new Map<string, string>();
  private readonly products: Step<ProductRow>[] = [];
  private readonly variants: Step<VariantRow>[] = [];
  private readonly seen = { products: 0, variants: 0 };
  private readonly newId = sequentialIds();
  private readonly lastNumbers = new Map<string, number>();

  constructor(
    private readonly parsedFile: Pick<ParsedFile, 'source' | 'columns'>,
    private readonly known: Omit<Known, 'previous'>,
    private readonly categories: CategoryPlan,
    private readonly problems: Problems,
    private readonly preview: Preview,
    /** Whether the file is a full count, whose figures hold even where they are what was last imported. */
    private readonly stockCount: boolean,
  ) {}

  /** `drafts` are more than one where rows of a list are variants of one product. */
  add(drafts: [Draft, ...Draft[]], before?: ProductRow, importRecord?: ImportedProduct): void {
    const [draft] = drafts;
    const after: ProductRow = before
      ? { ...before, variants: before.variants.map((variant) => ({ ...variant })) }
      : blankProduct(this.newId());
    const categoryId = draft.category && this.categories.idOf(draft.category);
    const slug = before?.slug ?? this.freeSlug(draft.slug ?? slugify(draft.name, 'product'), after.id);
    apply<Omit<ProductRow, 'images' | 'variants'>>(after, draft, COPIED_FIELDS);
    [after.status, after.taxClass] = [statusOf(draft, before), taxClassOf(draft, after.taxClass)];
    apply(after, { slug, categoryId, images: mergeImages(after.images, draft.images, this.newId) }, [
      'slug',
      'categoryId',
      'images',
    ]);
    if (draft.furtherCategorySlugs)
      after.categoryIds = this.categories.idsOf(draft.furtherCategorySlugs, draft.row, 'furtherCategories');
    if (draft.furtherCategories)
      after.categoryIds = [...new Set(draft.furtherCategories.map((one) => this.categories.idOf(one)))].filter(
        (id) => id !== after.categoryId,
      );
    after.attributes = attributesOf(draft, after.attributes);
    after.customFields = applyCustomCells(after.customFields, draft.customCells);
    const [steps, counts] = [this.variants.length, this.changes.counts.length];

    const given = drafts.flatMap(({ variants }) => variants);
    const matches = before && matchVariants(given, after.variants);
    const figures = new Map(importRecord?.stock);
    for (const variant of given) {
      const { id } = this.addVariant(variant, after, matches?.get(variant), figures);
      if (variant.stock !== undefined) figures.set(id, variant.stock);
    }
    // A variant that the file leaves out may still lose its image.
    for (const variant of after.variants.filter((one) => one.imageId !== imageIdOf(one, undefined, after.images)))
      this.addVariant({ row: draft.row }, after, variant, figures);
    if (after.variants.length > MAX_VARIANTS)
      throw new UnreadableFile(`The product in row ${draft.row} would have more than ${MAX_VARIANTS} variants.`);

    const step = {
      row: draft.row,
      held: before?.isbn ?? null,
      wanted: after.isbn,
      after,
      isNew: !before,
      edited: !before || differs(before, after, PRODUCT_EDITS),
    };
    const changes = step.edited || step.held !== step.wanted || this.variants.length > steps;
    if (changes) this.products.push(step);
    if (changes || this.changes.counts.length > counts) this.preview.addProduct(draft.row, before, after);
    for (const path of draft.oldPaths?.flatMap((one) => oldPathOf(one) ?? []) ?? [])
      if (path !== `/products/${slug}` && !this.oldPaths.has(path)) this.oldPaths.set(path, after.id);
    this.seen.products++;
    this.seen.variants += given.length;

    const { exact, code, name } = draft.keys;
    const previous = { productId: after.id, source: this.parsedFile.source, exact, code, name, stock: [...figures] };
    if (!importRecord || differs(importRecord, previous, RECORD_FIELDS)) this.importRecords.push(previous);
  }

  finish(): ImportCountsDto {
    const { changes, parsedFile, known } = this;
    for (const [step, owner] of refusedClaims(this.variants, known.skus)) {
      this.problems.warn(
        step.row,
        parsedFile.columns.sku ?? parsedFile.columns.isbn ?? null,
        `The SKU "${String(step.wanted)}" belongs to ${owner}, so this variant has none.`,
      );
      step.after.sku = null;
    }
    for (const [step, owner] of refusedClaims(this.products, known.isbns)) {
      this.problems.warn(
        step.row,
        parsedFile.columns.isbn ?? null,
        `The ISBN ${String(step.wanted)} belongs to ${owner}, so this product has none.`,
      );
      step.after.isbn = null;
    }

    const touched = new Set<string>();
    const updated = new Set(changes.counts.map(({ variantId }) => variantId));
    for (const { after, isNew, edited, held } of this.variants) {
      if (!edited && after.sku === held) continue;
      touched.add(after.productId);
      // A SKU that another variant gives up is free only once the merge has run.
      const waits = isNew && known.skus.has(after.sku ?? '');
      if (isNew) changes.newVariants.push(waits ? { ...after, sku: null } : after);
      else updated.add(after.id);
      if (waits || !isNew) changes.changedVariants.push(after);
    }
    for (const { after, isNew, edited, held } of this.products) {
      if (isNew) changes.newProducts.push(after);
      else if (edited || after.isbn !== held || touched.has(after.id)) changes.changedProducts.push(after);
    }

    return {
      products: this.seen.products,
      productsCreated: changes.newProducts.length,
      productsUpdated: changes.changedProducts.length,
      variants: this.seen.variants,
      variantsCreated: changes.newVariants.length,
      variantsUpdated: updated.size,
      categoriesCreated: this.categories.created,
    };
  }

  private addVariant(
    given: DraftVariant,
    product: ProductRow,
    match: VariantRow | undefined,
    lastImported: Map<string, number | null>,
  ): VariantRow {
    const before = match && { ...match };
    const after = match ?? blankVariant(this.newId(), product.id, (product.variants.at(-1)?.position ?? -1) + 1);
    apply<VariantRow>(after, given, VARIANT_FIELDS);
    after.imageId = imageIdOf(after, given.imageUrl, product.images);
    after.customFields = applyCustomCells(after.customFields, given.customCells);
    const step = {
      row: given.row,
      held: before?.sku ?? null,
      wanted: after.sku,
      after,
      isNew: !before,
      edited: !before || differs(before, after, VARIANT_EDITS),
    };
    if (step.edited || step.held !== step.wanted) this.variants.push(step);

    const stock = given.stock ?? null;
    if (!before) product.variants.push(Object.assign(after, { onHand: stock }));
    else {
      const moves = movesStock(given, before.onHand, lastImported.get(after.id), this.stockCount);
      if (moves) this.changes.counts.push({ variantId: after.id, onHand: stock });
      this.preview.addVariant(given.row, product, before, after, moves ? stock : undefined);
    }
    return after;
  }

  private freeSlug(base: string, productId: string): string {
    const slug = nextFreeSlug(base, this.known.slugs, this.lastNumbers);
    this.known.slugs.set(slug, productId);
    return slug;
  }
}
