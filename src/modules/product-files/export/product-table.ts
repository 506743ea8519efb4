import { customCells } from '#core/files/tables/custom-cells.js';
import { amount, type OutCell } from '#core/files/tables/write-table.js';
import type { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { CategoryDto } from '#modules/catalog/categories/categories.dto.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';
import type { VariantDto } from '#modules/catalog/variants/variants.dto.js';
import { CUSTOM_HEADERS } from '../reading/custom-columns.js';
import { OWN_HEADERS, SHOPIFY_HEADERS } from '../reading/shopify-columns.js';

const HEADERS = { ...SHOPIFY_HEADERS, ...OWN_HEADERS };
type Cells = Partial<Record<keyof typeof HEADERS, OutCell>>;

/** A workbook's cell holds 32,767 UTF-16 units. Longer texts go on in the product's next rows. */
const PIECE = /.{1,16000}/gsu;

/** The catalogue in Shopify's layout: a product's own fields stand in its first row. */
export async function* productTable(
  products: AsyncIterable<ProductDto>,

  categories: CategoryDto[],
  registry: CustomFieldRegistry,
): AsyncGenerator<OutCell[]> {
  const fields = Object.keys(HEADERS) as (keyof Cells)[];
  const [ofProduct, ofVariant] = [registry.fieldsOf('product'), registry.fieldsOf('variant')];
  const row = (cells: Cells, product?: ProductDto, variant?: VariantDto): OutCell[] => [
    ...fields.map((field) => cells[field]),
    ...customCells(ofProduct, product?.customFields, product?.currency ?? ''),
    ...customCells(ofVariant, variant?.customFields, variant?.currency ?? ''),
  ];
  const byId = new Map(categories.map((category) => [category.id, category]));
  const unwritten = new Set(categories);
  // A category's details are written once, with its first product.
  const categoryCells = (category: CategoryDto | undefined): Cells => ({
    category: category?.name,
    categorySlug: category?.slug,
    ...(category &&
      unwritten.delete(category) && {
        categoryBody: category.description,
        categoryParent: byId.get(category.parentId ?? '')?.slug,
        categoryPosition: category.position,
        categorySeoTitle: category.seoTitle,
        categorySeoDescription: category.seoDescription,
      }),
  });

  yield [
    ...fields.map((field) => HEADERS[field].split(',')[0]),
    ...ofProduct.map(({ name }) => CUSTOM_HEADERS.product + name),
    ...ofVariant.map(({ name }) => CUSTOM_HEADERS.variant + name),
  ];
  for await (const product of products) {
    const images = product.images.filter((image) => image.thumbnailUrl === null);
    const [body, ...pieces] = product.description.match(PIECE) ?? [];
    const [first] = product.variants;
    const [attributes, metadata] = [piecesOf(product.attributes), piecesOf(product.metadata)];
    const furtherCategories = product.categoryIds.flatMap((id) => byId.get(id)?.slug ?? []).join(', ');
    const rows = Math.max(1, ...[product.variants, images, pieces, attributes, metadata].map(({ length }) => length));
    for (let index = 0; index < rows; index++) {
      const [variant, image] = [product.variants[index], images[index]];
      const cells = {
        handle: product.slug,
        ...(index === 0 && {
          ...productCells(product),
          body,
          furtherCategories,
          ...categoryCells(byId.get(product.categoryId ?? '')),
        }),
        ...(variant && variantCells(variant, first ?? variant)),
        image: image?.url,
        imageAlt: image?.alt,
        variantImage: images.find(({ id }) => id === variant?.imageId)?.url,
        bodyContinued: pieces[index],
        attributes: attributes[index],
        metadata: metadata[index],
      };
      yield row(cells, index === 0 ? product : undefined, variant);
    }
  }
  for (const category of unwritten) yield row(categoryCells(category));
}

function piecesOf(map: object = {}): string[] {
  return Object.keys(map).length === 0 ? [] : (JSON.stringify(map).match(PIECE) ?? []);
}

function productCells(product: ProductDto): Cells {
  const { name, status, currency, author, isbn, publishedOn, taxClass, maxPerOrder, seoTitle, seoDescription } =
    product;
  return {
    ...{ name, status, currency, author, isbn, publishedOn, taxClass, maxPerOrder, seoTitle, seoDescription },
    tags: product.tags.join(', '),
    published: String(status === 'active'),
    bodyFormat: product.descriptionFormat,
  };
}

function variantCells(variant: VariantDto, first: VariantDto): Cells {
  const { sku, barcode, stock, currency } = variant;
  const options = Object.entries(variant.options);
  const [one = ['Title', 'Default Title'], two = [], three = []] = options;
  const plain =
    options.length <= 3 &&
    options.flat().every((text) => text === text.trim() && !/\p{Cc}|^default title$/iu.test(text));
  const named = variant === first || String(Object.keys(variant.options)) !== String(Object.keys(first.options));
  return {
    ...(named && { option1Name: one[0], option2Name: two[0], option3Name: three[0] }),
    ...{ option1Value: one[1], option2Value: two[1], option3Value: three[1] },
    options: plain ? null : JSON.stringify(variant.options),
    ...{ sku, barcode, stock, exportedStock: stock, tracker: stock === null ? null : 'shopify' },
    price: amount(variant.price, currency),
    compareAtPrice: amount(variant.compareAtPrice, currency),
    archived: variant.archived ? 'true' : null,
    backorder: variant.backorder ? 'true' : null,
    weightGrams: variant.weightGrams,
  };
}
