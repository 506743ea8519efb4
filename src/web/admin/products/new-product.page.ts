import { Injectable } from '@nestjs/common';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ImagesService } from '#modules/catalog/images/images.service.js';
import { TAX_CLASSES } from '#modules/catalog/products/product.entity.js';
import { NewProductDto } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { combinationsOf, skuOf } from '#modules/catalog/variants/options.js';
import type { Field } from '#web/kit/field.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { columns, fieldCard } from '#web/kit/widgets.js';
import { categoryChoices } from '../catalog-parts.js';
import { addPictures, MAX_UPLOAD_BYTES, pictureCard, pictureFields } from './pictures.js';
import { OPTION_LISTS, placeFields, readOptionLists, TEXT_FIELDS, textCard } from './product-fields.js';

const optional = { blank: 'null', halfWidth: true } as const;

const SALE_FIELDS: Field[] = [
  { name: 'price', kind: 'money', ...optional, hint: 'Without one it is not for sale.' },
  { name: 'stock', kind: 'integer', ...optional, hint: 'Of each variant. Leave it empty if you do not count it.' },
  { name: 'sku', label: 'SKU', ...optional, hint: 'Options are added to it, as in TEE-M.' },
  { name: 'weightGrams', label: 'Weight in grams', kind: 'integer', ...optional },
  OPTION_LISTS,
];

@Injectable()
export class NewProductPage {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
    private readonly imagesService: ImagesService,
  ) {}

  @WebPage('/admin/products/new', 'products:write', { uploadBytes: MAX_UPLOAD_BYTES })
  async show(visit: Visit): Promise<View> {
    const side: Field[] = [
      ...placeFields(await categoryChoices(this.categoriesService)),
      { name: 'taxClass', kind: 'select', choices: TAX_CLASSES },
    ];
    const body = visit.form({
      submit: 'Create the product',
      dto: NewProductDto,
      fields: [...TEXT_FIELDS, ...pictureFields([]), ...SALE_FIELDS, ...side],
      layout: (controls) =>
        columns(
          [textCard(controls), pictureCard([], controls), fieldCard('Price and stock', controls(...SALE_FIELDS))],
          [fieldCard(undefined, controls(...side))],
        ),
      prepare: ({ price, stock, sku, weightGrams, options: lists, ...product }) => ({
        ...product,
        variants: combinationsOf(readOptionLists(lists)).map((options) => ({
          ...{ price, stock, weightGrams, options },
          sku: typeof sku === 'string' && Object.keys(options).length > 0 ? skuOf(sku.trim(), options) : sku,
        })),
      }),
      run: async (product, { files }) => {
        const { id, status } = await this.productsService.create(visit.user.id, product);
        return {
          to: `/admin/products/${id}`,
          notice: `The product is created.${status === 'active' ? '' : ' Customers see it once its status is Active.'}`,
          warning: await addPictures(this.imagesService, id, files),
        };
      },
    });
    return { title: 'New product', back: ['Products', '/admin/products'], body };
  }
}
