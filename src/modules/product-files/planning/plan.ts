import { UnreadableFile } from '../../../core/tables/table.js';
import { firstFreeSlug, slugify } from '../../../core/text/slug.js';
import type { BulkChanges, ProductRow, VariantRow } from '../../catalog/bulk/bulk-rows.js';
import { MAX_VARIANTS } from '../../catalog/variants/variants.dto.js';
import type { ImportedProduct } from '../imported-product.entity.js';
import type { ImportCountsDto } from '../product-imports.dto.js';
import type { Draft, DraftVariant } from '../reading/draft.js';
import type { Problems } from '../reading/problems.js';
import type { Reading } from '../reading/read-file.js';
import {
  apply,
  blankProduct,
  blankVariant,
  differs,
  mergeImages,
  PRODUCT_FIELDS,
  VARIANT_FIELDS,
} from './apply-draft.js';
import type { CategoryPlan } from './category-plan.js';
import { type Known, matchVariants } from './match-products.js';
import { type Claim, refusedClaims } from './unique-codes.js';

/** A row as it is and as it will be. Without `before` it is new. */
interface Step<Row> extends Claim {
  before?: Row;
  after: Row;
}

const MEMORY_FIELDS: (keyof ImportedProduct)[] = ['source', 'exact', 'code', 'name', 'stock'];

/** Works out what a file changes in the store. Add every product, then call finish(). It touches no database. */
export class Plan {
  readonly changes: BulkChanges = {
    newProducts: [],
    changedProducts: [],
    newVariants: [],
    changedVariants: [],
    counts: [],
  };
  readonly memories: ImportedProduct[] = [];
  private readonly products: Step<ProductRow>[] = [];
  private readonly variants: Step<VariantRow>[] = [];
  private readonly lastNumbers = new Map<string, number>();

  constructor(
    private readonly reading: Pick<Reading, 'source' | 'columns'>,
    private readonly known: Omit<Known, 'remembered'>,
    private readonly categories: CategoryPlan,
    private readonly problems: Problems,
    /** Whether the file is a full count, whose figures hold even where they are what was last imported. */
    private readonly stockCount: boolean,
  ) {}

  /** `drafts` are more than one where rows of a list are variants of one product. */
  add(drafts: [Draft, ...Draft[]], before?: ProductRow, memory?: ImportedProduct): void {
    const [draft] = drafts;
    const after: ProductRow = before
      ? { ...before, variants: before.variants.map((variant) => ({ ...variant })) }
      : blankProduct();
    const categoryId = draft.category && this.categories.idOf(draft.category);
    const slug = before?.slug ?? this.freeSlug(draft.slug ?? slugify(draft.name, 'product'), after.id);
    apply(
      after,
      { ...draft, variants: undefined, slug, categoryId, images: mergeImages(after.images, draft.images) },
      PRODUCT_FIELDS,
    );
    this.products.push({ row: draft.row, held: before?.isbn ?? null, wanted: after.isbn, before, after });

    const given = drafts.flatMap(({ variants }) => variants);
    const matches = before && matchVariants(given, after.variants);
    const stock = { ...memory?.stock };
    for (const variant of given) {
      const { id } = this.addVariant(variant, after, matches?.get(variant), stock);
      if (variant.stock !== undefined) stock[id] = variant.stock;
    }
    if (after.variants.length > MAX_VARIANTS)
      throw new UnreadableFile(`The product in row ${draft.row} would have more than ${MAX_VARIANTS} variants.`);

    const remembered = { productId: after.id, source: this.reading.source, ...draft.keys, stock };
    if (!memory || differs(memory, remembered, MEMORY_FIELDS)) this.memories.push(remembered);
  }

  finish(): ImportCountsDto {
    const { changes, reading, known } = this;
    for (const [step, owner] of refusedClaims(this.variants, known.skus)) {
      this.problems.warn(
        step.row,
        reading.columns.sku ?? reading.columns.isbn ?? null,
        `The SKU "${String(step.wanted)}" belongs to ${owner}, so this variant has none.`,
      );
      step.after.sku = null;
    }
    for (const [step, owner] of refusedClaims(this.products, known.isbns)) {
      this.problems.warn(
        step.row,
        reading.columns.isbn ?? null,
        `The ISBN ${String(step.wanted)} belongs to ${owner}, so this product has none.`,
      );
      step.after.isbn = null;
    }

    const edited = new Set<string>();
    const updated = new Set(changes.counts.map(({ variantId }) => variantId));
    for (const { before, after } of this.variants) {
      if (before && !differs(before, after, VARIANT_FIELDS)) continue;
      edited.add(after.productId);
      // A SKU that another variant gives up is free only once the merge has run.
      const waits = !before && known.skus.has(after.sku ?? '');
      if (before) updated.add(after.id);
      else changes.newVariants.push(waits ? { ...after, sku: null } : after);
      if (before ?? waits) changes.changedVariants.push(after);
    }
    for (const { before, after } of this.products) {
      if (!before) changes.newProducts.push(after);
      else if (edited.has(after.id) || differs(before, after, PRODUCT_FIELDS)) changes.changedProducts.push(after);
    }

    return {
      products: this.products.length,
      productsCreated: changes.newProducts.length,
      productsUpdated: changes.changedProducts.length,
      variants: this.variants.length,
      variantsCreated: changes.newVariants.length,
      variantsUpdated: updated.size,
      categoriesCreated: this.categories.created,
    };
  }

  private addVariant(
    given: DraftVariant,
    product: ProductRow,
    match: VariantRow | undefined,
    lastImported: ImportedProduct['stock'],
  ): VariantRow {
    const before = match && { ...match };
    const after = match ?? blankVariant(product.id, (product.variants.at(-1)?.position ?? -1) + 1);
    apply<VariantRow>(after, given, VARIANT_FIELDS);
    this.variants.push({ row: given.row, held: before?.sku ?? null, wanted: after.sku, before, after });

    const { stock, exportedStock } = given;
    if (!before) product.variants.push(Object.assign(after, { stock: stock ?? null }));
    else if (stock !== undefined && stock !== before.stock) {
      const isNews = stock !== lastImported[after.id] && stock !== exportedStock;
      if (isNews || this.stockCount) this.changes.counts.push({ variantId: after.id, stock });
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
