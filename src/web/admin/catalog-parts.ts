// What the pages of products, variants and discounts share.
import { allPages } from '#core/database/paging/page.dto.js';
import { API_PREFIX } from '#core/http/location.interceptor.js';
import { CategoryQuery } from '#modules/catalog/categories/categories.dto.js';
import type { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import type { ImageDto } from '#modules/catalog/images/images.dto.js';
import { PRODUCT_STATUSES } from '#modules/catalog/products/product.entity.js';
import type { VariantDto } from '#modules/catalog/variants/variants.dto.js';
import type { Field } from '#web/kit/field.js';

export const VARIANT_FIELDS: Field[] = [
  { name: 'price', kind: 'money', blank: 'null', halfWidth: true, hint: 'Without one it is not for sale.' },
  {
    name: 'compareAtPrice',
    label: 'Former price',
    kind: 'money',
    blank: 'null',
    halfWidth: true,
    hint: 'Shown struck out.',
  },
  { name: 'sku', label: 'SKU', blank: 'null', halfWidth: true },
  { name: 'barcode', blank: 'null', halfWidth: true },
  { name: 'options', kind: 'pairs', blank: 'empty', hint: 'One a line, such as “Colour: Blue”.' },
];

export const OPENING_STOCK: Field = {
  name: 'stock',
  label: 'Opening stock',
  kind: 'integer',
  blank: 'null',
  hint: 'Leave it empty if you do not count this.',
};

export async function categoryChoices(categories: CategoriesService): Promise<[string, string][]> {
  const choices: [string, string][] = [];
  for await (const { id, name } of allPages((page) => categories.list({ ...new CategoryQuery(), ...page })))
    choices.push([id, name]);
  return choices;
}

export function productFields(categories: [string, string][]): Field[] {
  return [
    { name: 'name' },
    { name: 'description', kind: 'textarea', blank: 'empty' },
    {
      name: 'status',
      kind: 'select',
      choices: PRODUCT_STATUSES,
      halfWidth: true,
      hint: 'Customers see only active products.',
    },
    {
      name: 'categoryId',
      label: 'Category',
      kind: 'select',
      blank: 'null',
      choices: [['', 'None'], ...categories],
      halfWidth: true,
    },
  ];
}

export function variantName({ options, sku }: VariantDto): string {
  return Object.values(options).join(', ') || (sku ?? 'Standard');
}

/** An upload by its path, so that it shows under whatever name the store was reached. Browsers block plain http. */
export function imageSource({ thumbnailUrl, url }: ImageDto): string {
  return thumbnailUrl?.slice(thumbnailUrl.lastIndexOf(API_PREFIX)) ?? url.replace(/^http:/i, 'https:');
}
