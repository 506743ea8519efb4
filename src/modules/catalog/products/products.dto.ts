import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { UUID } from '#core/common/slug.js';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { CustomValuesField } from '#core/validation/custom-fields/custom-values-field.js';
import { PartialDateField } from '#core/validation/date-fields.js';
import { nameEnum } from '#core/validation/enums.js';
import { rule, transformText } from '#core/validation/field.js';
import {
  BooleanField,
  ChangesOf,
  CurrencyField,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  MoneyField,
  RawTextField,
  SlugField,
  TextField,
  TextMapField,
} from '#core/validation/fields.js';
import { IdListField, MAX_TAG, TagsField } from '#core/validation/list-fields.js';
import { AttributesField, SeoDescriptionField, SeoTitleField } from '../catalog.fields.js';
import { ImageDto } from '../images/images.dto.js';
import { NamedValuesField } from '../lists/named-values.js';
import { MAX_VARIANTS, NewVariantDto, ProductOptionDto, VariantDto } from '../variants/variants.dto.js';
import { toIsbn13 } from './isbn.js';
import { PRODUCT_STATUSES, type ProductStatus, TAX_CLASSES, type TaxClass } from './product.entity.js';

const DESCRIPTION_FORMATS = nameEnum(
  ['text', 'html'],
  'DescriptionFormat',
  'Whether a description is plain text or HTML.',
);
nameEnum(PRODUCT_STATUSES, 'ProductStatus', 'Whether a product is being prepared, is on sale, or was withdrawn.');
nameEnum(TAX_CLASSES, 'TaxClass', 'Which tax rate a product takes. `exempt` takes none.');

export const MAX_NAME = 500;
export const MAX_AUTHOR = 2000;
export const MAX_DESCRIPTION = 100_000;
export const MAX_FURTHER_CATEGORIES = 100;
export const MAX_PER_ORDER = 1_000_000;
const MAX_IDS = 100;

const OPTIONAL = [
  'slug',
  'description',
  'descriptionFormat',
  'status',
  'categoryId',
  'categoryIds',
  'tags',
  'attributes',
  'author',
  'isbn',
  'publishedOn',
  'taxClass',
  'maxPerOrder',
  'seoTitle',
  'seoDescription',
  'metadata',
] as const;

@ApiSchema({ description: 'An article in the catalogue. Prices and stock belong to its `variants`.' })
export class ProductDto extends EditableDto {
  @SlugField({
    example: 'stoneware-mug',
    description: 'Made from the name unless given. A new name keeps it, and an old slug still finds the product.',
  })
  slug!: string;

  @TextField({ max: MAX_NAME, example: 'Stoneware mug' })
  name!: string;

  @RawTextField({
    max: MAX_DESCRIPTION,
    example: 'Thrown and glazed by hand. Holds 350 ml, and is safe in the dishwasher.',
  })
  description!: string;

  @EnumField(DESCRIPTION_FORMATS, {
    description: '`text`, the default, is kept as it is: escape it. `html` is sanitized.',
  })
  descriptionFormat!: 'text' | 'html';

  @EnumField(PRODUCT_STATUSES, { example: 'active', description: 'Starts as `draft`. The public sees only `active`.' })
  status!: ProductStatus;

  @IdField({ nullable: true, example: null, description: 'Its main category, under which reports count it.' })
  categoryId!: string | null;

  @rule(
    'too_many',
    `must hold at most ${MAX_FURTHER_CATEGORIES} ids`,
    (ids: string[]) => ids.length <= MAX_FURTHER_CATEGORIES,
  )
  @IdListField({ example: [], description: `Up to ${MAX_FURTHER_CATEGORIES} further categories that it is in.` })
  categoryIds!: string[];

  @TagsField()
  tags!: string[];

  @AttributesField({
    example: { Material: ['Stoneware'] },
    description: 'What shoppers can filter by, such as the brand.',
  })
  attributes!: Record<string, string[]>;

  @TextField({ max: MAX_AUTHOR, nullable: true, example: null, description: 'Of a book, as are the next two.' })
  author!: string | null;

  @rule(
    'invalid_format',
    'must be an ISBN of 10 or 13 digits with a right check digit',
    (isbn: string) => isbn === toIsbn13(isbn),
  )
  @TextField({
    max: 32,
    nullable: true,
    example: null,
    description: 'Taken in either form, and kept as 13 digits. Unique.',
  })
  @transformText((text) => toIsbn13(text) ?? text)
  isbn!: string | null;

  @PartialDateField({ nullable: true, example: null, description: 'A day, or only a month or a year.' })
  publishedOn!: string | null;

  @EnumField(TAX_CLASSES, { description: 'Which tax rate it takes. Starts as `standard`.' })
  taxClass!: TaxClass;

  @IntegerField({
    min: 1,
    max: MAX_PER_ORDER,
    nullable: true,
    example: null,
    description: 'The most units in one order, of all its variants together.',
  })
  maxPerOrder!: number | null;

  @SeoTitleField()
  seoTitle!: string | null;

  @SeoDescriptionField()
  seoDescription!: string | null;

  @TextMapField({
    maxEntries: 50,
    max: 500,
    optional: true,
    example: { shelf: 'B4' },
    description: 'For your own use. Only staff see it.',
  })
  metadata?: Record<string, string>;

  @ListField(ImageDto)
  images!: ImageDto[];

  @CurrencyField()
  currency!: string;

  @ListField(ProductOptionDto, {
    description: 'The options of its variants, with their values in the order of the variants.',
  })
  options!: ProductOptionDto[];

  @ListField(VariantDto, { description: 'Only staff see the archived ones.' })
  variants!: VariantDto[];

  @CustomValuesField('product')
  customFields!: CustomValues;
}

export class ProductPageDto extends PageOf(ProductDto) {}

@ApiSchema({ description: 'The fields of a product to change. Variants and images have routes of their own.' })
export class ProductChangesDto extends ChangesOf(PickType(ProductDto, ['name', ...OPTIONAL])) {
  @CustomValuesField('product', 'staff')
  customFields?: object;
}

@ApiSchema({ description: 'A product to create, with at least one variant.' })
export class NewProductDto extends IntersectionType(
  PickType(ProductDto, ['name']),
  ChangesOf(PickType(ProductDto, OPTIONAL)),
) {
  @ListField(NewVariantDto, { min: 1, max: MAX_VARIANTS })
  variants!: NewVariantDto[];

  @CustomValuesField('product', 'staff')
  customFields?: object;
}

export class ProductQuery extends ListQuery('Product', '-createdAt', 'name', 'price', 'unitsSold', 'relevance') {
  @TextField({
    max: 500,
    optional: true,
    example: 'mug',
    description:
      'With `sort=relevance`, searches all fields, forgives typos and puts the best match first. With another sort, ' +
      'each word must start a word of the name, author, ISBN, a SKU or a barcode. Case and accents never matter.',
  })
  q?: string;

  @BooleanField({ optional: true, description: 'Has `q` find what it finds with `sort=relevance`, under any sort.' })
  forgiving?: boolean;

  @TextField({ max: 200, optional: true, example: 'kitchen', description: 'An id or slug. Includes those below it.' })
  category?: string;

  @TextField({ max: MAX_TAG, optional: true, example: 'sale' })
  tag?: string;

  @rule('invalid_format', 'must be UUIDs with commas between them', (ids: string) =>
    ids.split(',').every((id) => UUID.test(id)),
  )
  @TextField({ max: MAX_IDS * 37, optional: true, description: `Up to ${MAX_IDS} ids, with commas between them.` })
  ids?: string;

  @NamedValuesField(
    'Colour:Blue',
    'Values of one name are alternatives. All names, the price and `inStock` must hold on one variant.',
  )
  option?: string[];

  @NamedValuesField('Material:Stoneware', 'Values of one name are alternatives, and all names must hold.')
  attribute?: string[];

  @MoneyField({ optional: true, example: 0, description: 'One variant must lie within both price limits.' })
  minPrice?: number;

  @MoneyField({ optional: true, example: 5000 })
  maxPrice?: number;

  @BooleanField({ optional: true, description: 'Whether any variant has stock, or is not tracked.' })
  inStock?: boolean;

  @StatusFilterField(PRODUCT_STATUSES, {
    default: 'active',
    description: 'Anything but `active` takes the permission `products:read`.',
  })
  status: ProductStatus | 'any' = 'active';
}
