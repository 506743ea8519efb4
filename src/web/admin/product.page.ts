import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ImageChangesDto, ImageUploadDto, MAX_IMAGE_BYTES } from '#modules/catalog/images/images.dto.js';
import { ImagesService } from '#modules/catalog/images/images.service.js';
import { TAX_CLASSES } from '#modules/catalog/products/product.entity.js';
import { ProductChangesDto, type ProductDto } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { NewVariantDto, VariantCombinationsDto } from '#modules/catalog/variants/variants.dto.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import type { Field } from '#web/kit/field.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Panels } from '#web/kit/panels.js';
import { Visit } from '#web/kit/visit.js';
import { badge, card, columns, facts, link, muted, table } from '#web/kit/widgets.js';
import {
  categoryChoices,
  IMAGE_ALT,
  IMAGE_FILE,
  imageSource,
  OPENING_STOCK,
  productFields,
  SEO_FIELDS,
  VARIANT_FIELDS,
  variantName,
} from './catalog-parts.js';
import { fromJson, fromLines, toJson, toLines } from './map-text.js';

const MORE_FIELDS: Field[] = [
  { name: 'tags', kind: 'list', blank: 'empty', hint: 'With commas between.', halfWidth: true },
  { name: 'slug', hint: 'Its name in links.', halfWidth: true },
  { name: 'taxClass', kind: 'select', choices: TAX_CLASSES, halfWidth: true },
  { name: 'maxPerOrder', label: 'Most units in one order', kind: 'integer', blank: 'null', halfWidth: true },
  {
    name: 'descriptionFormat',
    kind: 'select',
    choices: [
      ['text', 'Plain text'],
      ['html', 'HTML'],
    ],
    halfWidth: true,
  },
  { name: 'author', blank: 'null', halfWidth: true },
  { name: 'isbn', label: 'ISBN', blank: 'null', halfWidth: true },
  { name: 'publishedOn', blank: 'null', hint: 'Such as 1997 or 1997-06-26.', halfWidth: true },
  { name: 'attributes', kind: 'textarea', blank: 'empty', hint: 'One a line, such as “Material: Cotton, Linen”.' },
  ...SEO_FIELDS,
  {
    name: 'metadata',
    kind: 'textarea',
    blank: 'empty',
    hint: 'For your own programs, as JSON: {"shelf": "B4"}. Customers do not see it.',
  },
];

const OPTION_LISTS: Field = { name: 'options', kind: 'textarea', hint: 'One a line, such as “Size: S, M, L”.' };

function withOptionLists({ options, ...others }: Record<string, unknown>): object {
  return {
    ...others,
    options: Object.entries(fromLines(options, 'options')).map(([name, values]) => ({ name, values })),
  };
}

@Injectable()
export class ProductPage {
  constructor(
    private readonly productsService: ProductsService,
    private readonly variantsService: VariantsService,
    private readonly imagesService: ImagesService,
    private readonly categoriesService: CategoriesService,
    private readonly customFieldCards: CustomFieldCards,
    private readonly panels: Panels,
  ) {}

  @WebPage('/admin/products/:id', 'products:read', { uploadBytes: MAX_IMAGE_BYTES })
  async show(visit: Visit): Promise<View> {
    const where = { id: visit.id() };
    const product = await this.productsService.get(where, 'staff');
    const heading: Omit<View, 'body'> = {
      title: product.name,
      back: ['Products', '/admin/products'],
      actions: badge(product.status),
    };
    if (!visit.may('products:write')) return { ...heading, body: card('Variants', variantTable(visit, product)) };

    const categories = await categoryChoices(this.categoriesService);
    // Those that it is in come first and in their order, which saving then keeps.
    const further = [
      ...product.categoryIds.flatMap((id) => categories.filter(([own]) => own === id)),
      ...categories.filter(([id]) => !product.categoryIds.includes(id)),
    ];
    const details = visit.form({
      submit: 'Save',
      dto: ProductChangesDto,
      values: { ...product, attributes: toLines(product.attributes), metadata: toJson(product.metadata) },
      fields: [
        ...productFields(categories),
        categories.length > 0 && {
          name: 'categoryIds',
          label: 'Further categories',
          kind: 'checkboxes',
          choices: further,
        },
        ...MORE_FIELDS,
      ],
      prepare: (values) => ({
        ...values,
        attributes: fromLines(values.attributes, 'attributes'),
        metadata: fromJson(values.metadata, 'metadata'),
      }),
      run: (changes, { expected }) =>
        this.productsService.update(where, changes, expected).then(() => 'The product is saved.'),
    });
    const remove = visit.form({
      submit: 'Delete the product',
      confirm: 'Its variants, images and stock ledger go with it. This cannot be undone.',
      run: () =>
        this.productsService
          .delete(where, undefined)
          .then(() => ({ to: '/admin/products', notice: 'The product is deleted.' })),
    });
    const times = facts([
      ['Created', visit.format.time(product.createdAt)],
      ['Changed', visit.format.time(product.updatedAt)],
    ]);
    return {
      ...heading,
      body: columns(
        [
          card('Variants', variantTable(visit, product), this.variantForms(visit, product)),
          card('Details', details),
          this.customFieldCards.render(visit, {
            owner: 'product',
            record: product,
            save: (changes, expected) => this.productsService.update(where, changes, expected),
          }),
          await this.panels.render('product', visit, product.id),
        ],
        [card('Images', this.imagesOf(visit, product)), card(undefined, times, remove)],
      ),
    };
  }

  private variantForms(visit: Visit, { id, options }: ProductDto): Html {
    const add = visit.form({
      collapsedLabel: 'Add a variant…',
      submit: 'Add the variant',
      dto: NewVariantDto,
      fields: [...VARIANT_FIELDS, OPENING_STOCK],
      run: (variant) => this.variantsService.create(visit.user.id, { id }, variant).then(() => 'The variant is added.'),
    });
    const combine = visit.form({
      collapsedLabel: 'Make variants from lists…',
      submit: 'Make the variants',
      dto: VariantCombinationsDto,
      values: { options: toLines(Object.fromEntries(options.map(({ name, values }) => [name, values]))) },
      fields: [
        { ...OPTION_LISTS, label: 'Options and their values' },
        { name: 'price', label: 'Price of each', kind: 'money', blank: 'null', halfWidth: true },
        { name: 'skuPrefix', label: 'Start of each SKU', blank: 'omit', halfWidth: true },
        { ...OPENING_STOCK, label: 'Stock of each' },
      ],
      prepare: withOptionLists,
      run: (combinations, { key }) =>
        this.variantsService
          .createCombinations(visit.user.id, { id }, combinations, key)
          .then(() => 'The missing variants are added, and all are in the order of the lists.'),
    });
    return html`${add}${combine}`;
  }

  private imagesOf(visit: Visit, { id, images }: ProductDto): Html {
    const gallery = images.map((image, index) => {
      const edit = visit.form({
        name: `edit-${image.id}`,
        collapsedLabel: 'Edit…',
        submit: 'Save the image',
        dto: ImageChangesDto,
        values: image,
        fields: [IMAGE_ALT, index > 0 && { name: 'first', kind: 'checkbox', label: 'Show it first' }],
        prepare: (values) => ({ alt: values.alt, position: values.first ? 0 : undefined }),
        run: (changes) => this.imagesService.update({ id }, image.id, changes).then(() => 'The image is saved.'),
      });
      const remove = visit.form({
        name: `remove-${image.id}`,
        submit: 'Remove',
        confirm: 'This cannot be undone.',
        run: () => this.imagesService.delete({ id }, image.id).then(() => 'The image is removed.'),
      });
      return html`<li>
        <img src="${imageSource(image)}" alt="${image.alt}" loading="lazy" />
        <div class="actions">${edit}${remove}</div>
      </li>`;
    });
    const upload = visit.form({
      submit: 'Upload',
      quiet: true,
      dto: ImageUploadDto,
      fields: [IMAGE_FILE, IMAGE_ALT],
      run: (image, { file }) => this.imagesService.upload({ id }, file, image.alt).then(() => 'The image is added.'),
    });
    return html`${
      images.length > 0 &&
      html`<ul class="gallery">
        ${gallery}
      </ul>`
    }${upload}`;
  }
}

function variantTable(visit: Visit, { variants }: ProductDto): Html {
  return table(variants, [
    [
      'Variant',
      (one) => html`${link(`/admin/variants/${one.id}`, variantName(one))} ${one.archived && badge('archived')}`,
    ],
    ['SKU', (one) => one.sku ?? '–'],
    ['Stock', (one) => one.stock ?? muted('Not counted'), 'number'],
    ['Price', (one) => visit.format.money(one.price), 'number'],
  ]);
}
