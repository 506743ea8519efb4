import { truncate } from '#core/common/fold.js';
import { formatMoney } from '#core/common/money.js';
import type { ProductRow, VariantRow } from '#modules/catalog/bulk/bulk-rows.js';
import { toImageDto } from '#modules/catalog/images/product-image.js';
import type { ImportChangeDto, ImportSampleDto } from '../import-preview.dto.js';
import { differs, PRODUCT_FIELDS, VARIANT_FIELDS } from './apply-draft.js';

export const MAX_CHANGES = 200;
const MAX_SAMPLES = 5;
const SAMPLED_VARIANTS = 5;

interface Shop {
  currency: string;
  publicUrl: string;
  categoryNameOf: (id: string | null) => string | null;
}

type Edit = { row: number; product: ProductRow } & (
  | { before: ProductRow; variant?: undefined }
  | { before: VariantRow; variant: VariantRow; stock: number | null | undefined }
);

/** Keeps the first of an import's changes and products. Ask for them last, since a SKU may still be refused. */
export class Preview {
  private readonly edits: Edit[] = [];
  private readonly products: ProductRow[] = [];
  private readonly stocks = new Map<string, number | null>();

  constructor(private readonly shop: Shop) {}

  /** For a product that is new or changes. */
  addProduct(row: number, before: ProductRow | undefined, product: ProductRow): void {
    if (this.products.length < MAX_SAMPLES) this.products.push(product);
    if (before && this.edits.length < MAX_CHANGES && differs(before, product, PRODUCT_FIELDS))
      this.edits.push({ row, product, before });
  }

  /** For a variant that the store has. `stock` is `undefined` if that stays. */
  addVariant(
    row: number,
    product: ProductRow,
    before: VariantRow,
    variant: VariantRow,
    stock: number | null | undefined,
  ): void {
    if (stock !== undefined && this.products.length < MAX_SAMPLES) this.stocks.set(variant.id, stock);
    if (this.edits.length < MAX_CHANGES && (stock !== undefined || differs(before, variant, VARIANT_FIELDS)))
      this.edits.push({ row, product, before, variant, stock });
  }

  get changes(): ImportChangeDto[] {
    const all = this.edits.flatMap((edit) => {
      const { row, product, variant } = edit;
      const pairs = edit.variant
        ? [
            ...changed(edit.before, edit.variant, VARIANT_FIELDS),
            ...(edit.stock === undefined ? [] : [['stock', edit.before.onHand, edit.stock] as const]),
          ]
        : changed(edit.before, product, PRODUCT_FIELDS);
      return pairs.map(([field, from, to]) => ({
        ...{ row, productId: product.id, product: product.name, variant: variant ? labelOf(variant) : null },
        ...{ field, from: this.show(field, from, product), to: this.show(field, to, product) },
      }));
    });
    return all.sort((a, b) => a.row - b.row).slice(0, MAX_CHANGES);
  }

  get samples(): ImportSampleDto[] {
    const { currency, publicUrl, categoryNameOf } = this.shop;
    return this.products.map(({ name, status, categoryId, images: [image], variants }) => ({
      ...{ name, status, currency, category: categoryNameOf(categoryId), variantCount: variants.length },
      imageUrl: image ? toImageDto(image, publicUrl).url : null,
      variants: variants.slice(0, SAMPLED_VARIANTS).map(({ id, sku, options, price, compareAtPrice, onHand }) => ({
        ...{ sku, options, price, compareAtPrice },
        stock: this.stocks.has(id) ? (this.stocks.get(id) ?? null) : onHand,
      })),
    }));
  }

  private show(field: string, value: unknown, { images }: ProductRow): string | null {
    if (value === null) return null;
    if (field === 'price' || field === 'compareAtPrice') return formatMoney(value as number, this.shop.currency);
    const textOf = (one: unknown): string => {
      if (field.startsWith('categoryId')) return this.shop.categoryNameOf(one as string) ?? '';
      const image = field === 'images' ? (one as ProductRow['images'][number]) : images.find(({ id }) => id === one);
      if (image) return toImageDto(image, this.shop.publicUrl).url;
      return typeof one === 'string' ? one : JSON.stringify(one);
    };
    return truncate((Array.isArray(value) ? value : [value]).map(textOf).join(', '), 300);
  }
}

function changed<Row>(
  before: Row,
  after: Row,
  fields: (keyof Row & string)[],
): (readonly [string, unknown, unknown])[] {
  return fields.filter((field) => differs(before, after, [field])).map((field) => [field, before[field], after[field]]);
}

function labelOf({ sku, options }: VariantRow): string {
  return sku ?? truncate(Object.values(options).join(' / '), 255);
}
