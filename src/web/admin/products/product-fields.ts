// The fields that the forms of a new and of a saved product share.
import { fault, invalid } from '#core/common/common.errors.js';
import { type Html, html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import { PRODUCT_STATUSES } from '#modules/catalog/products/product.entity.js';
import { MAX_VARIANTS, OptionOrderDto, type ProductOptionDto } from '#modules/catalog/variants/variants.dto.js';
import type { Field } from '#web/kit/field.js';
import type { Controls } from '#web/kit/form.js';
import { fieldCard } from '#web/kit/widgets.js';
import { fromLines } from '../map-text.js';

export const TEXT_FIELDS: Field[] = [
  { name: 'name' },
  { name: 'description', kind: 'textarea', blank: 'empty' },
  {
    name: 'descriptionFormat',
    kind: 'select',
    choices: [
      ['text', 'Plain text'],
      ['html', 'HTML'],
    ],
  },
];

export const OPTION_LISTS: Field = {
  name: 'options',
  kind: 'textarea',
  blank: 'empty',
  hint: 'One option a line, such as “Size: S, M, L”. Saving makes a variant for each combination.',
};

export function placeFields(categories: [string, string][]): Field[] {
  return [
    { name: 'status', kind: 'select', choices: PRODUCT_STATUSES, hint: 'Customers see only active products.' },
    { name: 'categoryId', label: 'Category', kind: 'select', blank: 'null', choices: [['', 'None'], ...categories] },
  ];
}

/** rich-text.js turns the description into an editor with buttons. */
export function textCard(controls: Controls): Html {
  const description = html`<div class="fields" data-rich-text>${controls('description', 'descriptionFormat')}</div>`;
  return fieldCard(undefined, controls('name'), description);
}

export function readOptionLists(text: unknown): ProductOptionDto[] {
  const options = Object.entries(fromLines(text, 'options')).map(([name, values]) => ({
    name,
    values: [...new Set(values)],
  }));
  if (options.reduce((count, { values }) => count * values.length, 1) > MAX_VARIANTS)
    throw invalid(fault('options', 'too_many', `must make at most ${MAX_VARIANTS} combinations`));
  return options.length > 0 ? validate(OptionOrderDto, { options }).options : [];
}
