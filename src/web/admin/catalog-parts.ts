// What the pages of products, variants and discounts share.
import { API_PREFIX } from '#core/http/location.interceptor.js';
import type { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { type ImageDto, MAX_IMAGE_BYTES } from '#modules/catalog/images/images.dto.js';

import { ProductDto } from '#modules/catalog/products/products.dto.js';
import type { VariantDto } from '#modules/catalog/variants/variants.dto.js';
import type { Field } from '#web/kit/field.js';

export const VARIANT_FIELDS: Field[] = [
  { name: 'price', kind: 'money', blank: 'null', halfWidth: true, hint: 'Without one it is not for sale.' },
  {
    name: 'compareAtPrice',
    label: 'Compare-at price',
    kind: 'money',
    blank: 'null',
    halfWidth: true,
    hint: 'Shown struck out.',
  },
  { name: 'sku', label: 'SKU', blank: 'null', halfWidth: true },
  { name: 'barcode', blank: 'null', halfWidth: true },
  { name: 'weightGrams', label: 'Weight in grams', kind: 'integer', blank: 'null' },
  { name: 'options', kind: 'pairs', blank: 'empty', hint: 'One a line, such as “Colour: Blue”.' },
];

export const IMAGE_FILE: Field = {
  name: 'file',
  label: 'Image',
  kind: 'file',
  accept: 'image/*',
  hint: `At most ${MAX_IMAGE_BYTES / 2 ** 20} MiB.`,
};

export const IMAGE_ALT: Field = {
  name: 'alt',
  label: 'Alt text',
  blank: 'empty',
  hint: 'What it shows, for those who cannot see it.',
};

export const SEO_FIELDS: Field[] = [
  { name: 'seoTitle', label: 'Title for search engines', blank: 'null', hint: 'Leave it empty to use the name.' },
  { name: 'seoDescription', label: 'Description for search engines', blank: 'null' },
];

/** Every category in the order of the tree, each named with those above it. */
export async function categoryChoices(categories: CategoriesService): Promise<[string, string][]> {
  const tree = await categories.tree();
  return tree.all.map(({ id }) => [
    id,
    tree
      .pathTo(id)
      .map(({ name }) => name)
      .join(' › '),
  ]);
}

export function variantImageField({ images }: ProductDto): Field {
  const choices = images.map(({ id, alt }, index): [string, string] => [id, `Image ${index + 1}${alt && `: ${alt}`}`]);
  return { name: 'imageId', label: 'Image', kind: 'select', blank: 'null', choices: [['', 'None'], ...choices] };
}

export function variantName({ options, sku }: VariantDto): string {
  return Object.values(options).join(', ') || (sku ?? 'Standard');
}

/** An upload by its path, so that it shows under whatever name the store was reached. Browsers block plain http. */
export function imageSource({ thumbnailUrl, url }: ImageDto): string {
  return thumbnailUrl?.slice(thumbnailUrl.lastIndexOf(API_PREFIX)) ?? url.replace(/^http:/i, 'https:');
}
