import { IntersectionType, PickType } from '@nestjs/swagger';
import { PageOf, PageQuery } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { PartialDateField } from '#core/validation/date-fields.js';
import { rule, tidy } from '#core/validation/field.js';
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
} from '#core/validation/fields.js';
import { TagsField } from '#core/validation/list-fields.js';
import { ImageDto } from '../images/images.dto.js';
import { MAX_VARIANTS, NewVariantDto, VariantDto } from '../variants/variants.dto.js';
import { toIsbn13 } from './isbn.js';
import { PRODUCT_STATUSES, type ProductStatus, TAX_CLASSES, type TaxClass } from './product.entity.js';

const PRODUCT_SORTS = ['-createdAt', 'createdAt', 'name', '-name', 'price', '-price'] as const;

export const MAX_NAME = 500;
export const MAX_AUTHOR = 2000;
export const MAX_DESCRIPTION = 100_000;

const OPTIONAL = [
  'slug',
  'description',
  'descriptionFormat',
  'status',
  'categoryId',
  'tags',
  'author',
  'isbn',
  'publishedOn',
  'taxClass',
  'maxPerOrder',
] as const;

export class ProductDto extends EditableDto {
  @SlugField({ example: 'stoneware-mug', description: 'Made from the name unless given. A new name keeps it.' })
  slug!: string;

  @TextField({ max: MAX_NAME, example: 'Stoneware mug' })
  name!: string;

  @RawTextField({ max: MAX_DESCRIPTION, example: 'Holds 350 ml.' })
  description!: string;

  @EnumField(['text', 'html'], {
    description: '`text`, the default, is kept as it is: escape it. `html` is sanitized.',
  })
  descriptionFormat!: 'text' | 'html';

  @EnumField(PRODUCT_STATUSES, { example: 'active', description: 'Starts as `draft`. The public sees only `active`.' })
  status!: ProductStatus;

  @IdField({ nullable: true, example: null })
  categoryId!: string | null;

  @TagsField()
  tags!: string[];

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
  @tidy((text) => toIsbn13(text) ?? text)
  isbn!: string | null;

  @PartialDateField({ nullable: true, example: null, description: 'A day, or only a month or a year.' })
  publishedOn!: string | null;

  @EnumField(TAX_CLASSES, { description: 'Which tax rate it takes. Starts as `standard`.' })
  taxClass!: TaxClass;

  @IntegerField({
    min: 1,
    max: 1_000_000,
    nullable: true,
    example: null,
    description: 'The most units in one order, of all its variants together.',
  })
  maxPerOrder!: number | null;

  @ListField(ImageDto)
  images!: ImageDto[];

  @CurrencyField()
  currency!: string;

  @ListField(VariantDto, { description: 'Only staff see the archived ones.' })
  variants!: VariantDto[];
}

export class ProductPageDto extends PageOf(ProductDto) {}

export class ProductChangesDto extends ChangesOf(PickType(ProductDto, ['name', ...OPTIONAL])) {}

export class NewProductDto extends IntersectionType(
  PickType(ProductDto, ['name']),
  ChangesOf(PickType(ProductDto, OPTIONAL)),
) {
  @ListField(NewVariantDto, { min: 1, max: MAX_VARIANTS })
  variants!: NewVariantDto[];
}

export class ProductQuery extends PageQuery {
  @TextField({
    max: 500,
    optional: true,
    example: 'mug',
    description: 'Words that start a word of the name, author, ISBN, a SKU or a barcode, in any order, case or accent.',
  })
  q?: string;

  @TextField({ max: 200, optional: true, example: 'kitchen', description: "A category's id or slug." })
  category?: string;

  @MoneyField({ optional: true, example: 0, description: 'One variant must lie within both price limits.' })
  minPrice?: number;

  @MoneyField({ optional: true, example: 5000 })
  maxPrice?: number;

  @BooleanField({ optional: true, description: 'Whether any variant has stock, or is not tracked.' })
  inStock?: boolean;

  @EnumField([...PRODUCT_STATUSES, 'any'], {
    optional: true,
    default: 'active',
    example: 'active',
    description: 'Anything but `active` is for editors and admins.',
  })
  status: ProductStatus | 'any' = 'active';

  @EnumField(PRODUCT_SORTS, {
    optional: true,
    default: '-createdAt',
    description: "`-` for descending. `price` is the cheapest variant's; products without one come last.",
  })
  sort: (typeof PRODUCT_SORTS)[number] = '-createdAt';
}
