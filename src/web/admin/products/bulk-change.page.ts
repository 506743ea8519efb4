import { Injectable } from '@nestjs/common';

import { ValidationFailed } from '#core/common/common.errors.js';
import { type Html, html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { PRODUCT_STATUSES } from '#modules/catalog/products/product.entity.js';
import {
  ProductUpdateDto,
  type ProductUpdateResultDto,
  type ProductUpdateValuesDto,
} from '#modules/catalog/updates/product-updates.dto.js';
import { ProductUpdatesService } from '#modules/catalog/updates/product-updates.service.js';
import { draftButton } from '#web/kit/controls.js';
import { type Field, type FormInput, readFields } from '#web/kit/field.js';
import { counted, inWords } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, fieldCard, table } from '#web/kit/widgets.js';
import { categoryChoices } from '../catalog-parts.js';
import { previewOf } from '../preview.js';
import { noneTicked, selectedIds } from '../selection.js';

const LIST = '/admin/products';
const FORM = 'change';

/** Changes the price, status or category of the ticked products, after a preview. */
@Injectable()
export class BulkChangePage {
  constructor(
    private readonly productUpdatesService: ProductUpdatesService,
    private readonly categoriesService: CategoriesService,
  ) {}

  @WebPage(`${LIST}/change`, 'products:write')
  async show(visit: Visit): Promise<View> {
    const ids = selectedIds(visit);
    if (ids.length === 0) return noneTicked(['Products', LIST]);
    const categories = await categoryChoices(this.categoriesService);
    const fields = changeFields(categories);
    const read = (typed: FormInput): ProductUpdateDto => {
      const changes = readFields(fields, typed, visit.format);
      if (Object.keys(changes).length === 0) throw new ValidationFailed('Choose at least one change.');
      return validate(ProductUpdateDto, { ...changes, filter: { ids } });
    };
    const signatureOf = (typed: FormInput): string => JSON.stringify(fields.map(({ name }) => typed[name]));

    const draft = visit.draftOf(FORM);
    const previewed = draft?.previewed?.[0];
    const preview = await previewOf(visit, FORM, true, (typed) =>
      this.productUpdatesService.update(visit.user.id, { ...read(typed), dryRun: true }),
    );
    if (draft) draft.previewed = [signatureOf(draft)];
    const isReady = preview !== undefined && preview.products > 0;

    const body = visit.form({
      name: FORM,
      submit: isReady ? `Change ${counted(preview.products, 'product')}` : 'Preview',
      submitAsDraft: isReady ? undefined : 'preview',
      fields: [...fields, { name: 'previewed', kind: 'hidden', blank: 'omit' }],
      layout: (controls) =>
        html`${fieldCard(undefined, controls(...fields, 'previewed'), isReady && draftButton('preview', 'Preview again'))}
        ${preview && card('Preview', changeTable(visit, preview, new Map(categories)))}`,
      run: async (_, { typed, key }) => {
        if (previewed !== signatureOf(typed))
          throw new ValidationFailed('You altered the change after its preview. Look at the new one, then confirm.');
        const { products } = await this.productUpdatesService.update(visit.user.id, read(typed), key);
        return { to: LIST, notice: `Changed ${counted(products, 'product')}.` };
      },
    });
    return { title: `Change ${counted(ids.length, 'product')}`, back: ['Products', LIST], body };
  }
}

function changeFields(categories: [string, string][]): Field[] {
  const optional = { blank: 'omit', halfWidth: true } as const;
  const same: [string, string] = ['', 'As it is'];
  return [
    {
      name: 'pricePercent',
      label: 'Price change in percent',
      kind: 'decimal',
      ...optional,
      hint: 'Such as 10, or -20 for a sale.',
    },
    { name: 'priceAmount', label: 'Or raise each price by', kind: 'money', ...optional },
    { name: 'status', kind: 'select', choices: [same, ...PRODUCT_STATUSES], ...optional },
    { name: 'categoryId', label: 'Category', kind: 'select', choices: [same, ...categories], ...optional },
  ];
}

function changeTable({ format }: Visit, { changes }: ProductUpdateResultDto, categories: Map<string, string>): Html {
  const describe = (values: ProductUpdateValuesDto, other: ProductUpdateValuesDto): string =>
    [
      [...new Set(values.variants.map(({ price }) => format.money(price)))].join(', '),
      values.status !== other.status && inWords(values.status),
      values.categoryId !== other.categoryId && (categories.get(values.categoryId ?? '') ?? 'No category'),
    ]
      .filter(Boolean)
      .join('; ');
  return table(
    changes,
    [
      ['Product', ({ name }) => name],
      ['Now', ({ from, to }) => describe(from, to)],
      ['Then', ({ from, to }) => describe(to, from)],
    ],
    'These products are like that already.',
  );
}
