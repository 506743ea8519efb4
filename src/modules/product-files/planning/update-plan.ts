import type { BulkChanges, ProductRow } from '#modules/catalog/bulk/bulk-rows.js';
import type { ImportedProduct } from '../imported-product.entity.js';
import type { ImportCountsDto } from '../product-imports.dto.js';
import type { DraftVariant } from '../reading/draft.js';
import { Problems } from '../reading/problems.js';
import { apply, differs, movesStock } from './apply-draft.js';
import { matchVariants } from './match-products.js';
import { Preview } from './preview.js';

const MAX_UNKNOWN_SKUS = 10_000;
const PRICES = ['price', 'compareAtPrice'] satisfies (keyof DraftVariant)[];

/** Works out what a file of prices or stock changes. It makes nothing, and touches no other field. */
export class UpdatePlan {
  readonly changes: BulkChanges = {
    newProducts: [],
    changedProducts: [],
    newVariants: [],
    changedVariants: [],
    counts: [],
  };
  readonly importRecords: ImportedProduct[] = [];
  readonly unknownSkus: string[] = [];
  readonly counts: ImportCountsDto = {
    ...{ products: 0, productsCreated: 0, productsUpdated: 0, categoriesCreated: 0 },
    ...{ variants: 0, variantsCreated: 0, variantsUpdated: 0 },
  };

  constructor(
    private readonly skuHeader: string | null,
    private readonly problems: Problems,
    private readonly preview: Preview,
    private readonly stockCount: boolean,
  ) {}

  add(given: DraftVariant[], stored: ProductRow | undefined, importRecord: ImportedProduct | undefined): void {
    if (!stored) {
      for (const variant of given) this.addUnknown(variant);
      return;
    }
    const product = { ...stored, variants: stored.variants.map((variant) => ({ ...variant })) };
    const matches = matchVariants(given, product.variants);
    const figures = new Map(importRecord?.stock);
    let [isRepriced, isChanged, hasNewFigure] = [false, false, false];
    for (const variant of given) {
      const after = matches.get(variant);
      if (!after) {
        this.addUnknown(variant);
        continue;
      }
      const [before, stock] = [{ ...after }, variant.stock ?? null];
      apply(after, variant, PRICES);
      const reprices = differs(before, after, PRICES);
      const moves = movesStock(variant, before.onHand, figures.get(after.id), this.stockCount);
      if (reprices) this.changes.changedVariants.push(after);
      if (moves) this.changes.counts.push({ variantId: after.id, onHand: stock });
      hasNewFigure ||= variant.stock !== undefined && figures.get(after.id) !== stock;
      if (variant.stock !== undefined) figures.set(after.id, stock);
      this.preview.addVariant(variant.row, product, before, after, moves ? stock : undefined);
      this.counts.variants++;
      this.counts.variantsUpdated += Number(reprices || moves);
      [isRepriced, isChanged] = [isRepriced || reprices, isChanged || reprices || moves];
    }

    this.counts.products++;
    if (isRepriced) this.counts.productsUpdated = this.changes.changedProducts.push(product);
    if (isChanged) this.preview.addProduct(given[0]?.row ?? 0, stored, product);
    // The keys stay those of the file that brought the product in.
    const keys = importRecord ?? { productId: product.id, source: 'update', exact: '', code: null, name: product.name };
    if (hasNewFigure) this.importRecords.push({ ...keys, stock: [...figures] });
  }

  private addUnknown({ row, sku }: DraftVariant): void {
    if (sku && this.unknownSkus.length < MAX_UNKNOWN_SKUS) this.unknownSkus.push(sku);
    this.problems.warn(
      row,
      this.skuHeader,
      `The store has no ${sku ? `SKU "${sku}"` : 'such variant'}, so the row was skipped.`,
    );
  }
}
