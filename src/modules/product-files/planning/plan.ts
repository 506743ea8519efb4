import { sequentialIds } from '#core/common/ids.js';
import { firstFreeSlug, slugify } from '#core/common/slug.js';
import { UnreadableFile } from '#core/files/tables/table.js';
import type { BulkChanges, ProductRow, VariantRow } from '#modules/catalog/bulk/bulk-rows.js';
import { MAX_VARIANTS } from '#modules/catalog/variants/variants.dto.js';
import type { ImportedProduct } from '../imported-product.entity.js';
import type { ImportCountsDto } from '../product-imports.dto.js';
import { applyCustomCells } from '../reading/custom-cells.js';
import type { Draft, DraftVariant } from '../reading/draft.js';
import { Problems } from '../reading/problems.js';
import type { ParsedFile } from '../reading/read-file.js';
import {
  apply,
  blankProduct,
  blankVariant,
  differs,
  imageIdOf,
  mergeImages,
  PRODUCT_FIELDS,
  VARIANT_FIELDS,
  withBrand,
} from './apply-draft.js';
import { CategoryPlan } from './category-plan.js';
import { type Known, matchVariants } from './match-products.js';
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
    apply(after, { slug, categoryId, images: mergeImages(after.images, draft.images, this.newId) }, [
      'slug',
      'categoryId',
      'images',
    ]);
    if (draft.furtherCategorySlugs)
      after.categoryIds = this.categories.idsOf(draft.furtherCategorySlugs, draft.row, 'furtherCategories');
    after.attributes = withBrand(after.attributes, draft.brand);
    after.customFields = applyCustomCells(after.customFields, draft.customCells);
    const steps = this.variants.length;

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
    if (step.edited || step.held !== step.wanted || this.variants.length > steps) this.products.push(step);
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

    const { stock, exportedStock } = given;
    if (!before) product.variants = product.variants.concat(Object.assign(after, { onHand: stock ?? null }));
    else if (stock !== undefined && stock !== before.onHand) {
      const changedInFile = stock !== lastImported.get(after.id) && stock !== exportedStock;
      if (changedInFile || this.stockCount) this.changes.counts.push({ variantId: after.id, onHand: stock });
    }
    return after;
  }

  private freeSlug(base: string, productId: string): string {
    // Counts on from the last one, or many products of one name would each count from 2.
    const slug = firstFreeSlug(base, this.known.slugs, this.lastNumbers.get(base));
    if (slug !== base) this.lastNumbers.set(base, Number(slug.slice(slug.lastIndexOf('-') + 1)));
    this.known.slugs.set(slug, productId);
    return slug;
  }
}
