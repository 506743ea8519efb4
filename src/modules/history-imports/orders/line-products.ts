import { hash, randomUUID } from 'node:crypto';
import { fold } from '#core/common/fold.js';
import { slugify } from '#core/common/slug.js';
import type { ProductRow } from '#modules/catalog/bulk/bulk-rows.js';
import { blankProduct, blankVariant } from '#modules/product-files/planning/apply-draft.js';
import type { FileItem } from './file-order.js';
import type { LineProduct } from './past-order.js';

export interface CatalogVariant extends LineProduct {
  slug: string;
  sku: string | null;
}

/** Both shops write a variant as "Shirt - Red / S" or "Shirt - Red, S". */
const nameKey = (name: string): string =>
  fold(name)
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

/** Finds the variant of each imported line: by its SKU, or else by its name. For the others it makes archived products. */
export class LineProducts {
  /** Those made since it was last emptied. */
  readonly made: ProductRow[] = [];
  private readonly bySku = new Map<string, CatalogVariant>();
  private readonly bySlug = new Map<string, CatalogVariant>();
  /** Null for a name that several variants have. */
  private readonly byName = new Map<string, CatalogVariant | null>();

  constructor(variants: CatalogVariant[]) {
    for (const variant of variants) {
      if (variant.sku !== null) this.bySku.set(variant.sku, variant);
      this.bySlug.set(variant.slug, variant);
      const key = nameKey([variant.name, ...Object.values(variant.options)].join(' '));
      if (!/^past-.*-[\da-f]{10}$/.test(variant.slug)) this.byName.set(key, this.byName.has(key) ? null : variant);
    }
  }

  of(item: FileItem): LineProduct {
    const named = this.byName.get(nameKey(item.name));
    // One name with two SKUs is two items.
    const found =
      this.bySku.get(item.sku ?? '') ??
      (named && (item.sku === null || named.sku === null) ? named : this.standIn(item));
    const { variantId, productId, categoryId, categoryName, name, options } = found;
    return { variantId, productId, categoryId, categoryName, name, options };
  }

  /** It takes neither the SKU nor the plain slug, which the real product may still come with. */
  private standIn({ name, sku }: FileItem): CatalogVariant {
    const slug = `past-${slugify(name, 'item')}-${hash('sha1', `${sku ?? ''}\n${name}`).slice(0, 10)}`;
    const known = this.bySlug.get(slug);
    if (known) return known;
    const [productId, variantId] = [randomUUID(), randomUUID()];
    const variants = [blankVariant(variantId, productId, 0)];
    this.made.push({
      ...blankProduct(productId),
      slug,
      name,
      status: 'archived',
      metadata: sku ? { importedSku: sku } : {},
      variants,
    });
    const variant = { variantId, productId, slug, name, sku: null, options: {}, categoryId: null, categoryName: null };
    this.bySlug.set(slug, variant);
    return variant;
  }
}
