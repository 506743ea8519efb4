import { ApiSchema, OmitType } from '@nestjs/swagger';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { TABLE_TYPES, type TableFormat } from '#core/files/tables/table.js';
import { nameEnum } from '#core/validation/enums.js';
import { field } from '#core/validation/field.js';
import * as fields from '#core/validation/fields.js';
import { BooleanField, EnumField, IntegerField, RawTextField } from '#core/validation/fields.js';
import { ImportChangeDto, ImportSampleDto } from './import-preview.dto.js';

const FORMATS = nameEnum(
  [
    'shopify',
    'woocommerce',
    'list',
    'update',
    'wix',
    'squarespace',
    'square',
    'etsy',
    'magento',
    'bigcommerce',
    'prestashop',
    'vendure',
  ],
  'ImportFormat',
  'The layout of a file: the export of another shop system, a plain list, or an `update` of prices and stock by SKU.',
);
const SEVERITIES = nameEnum(['warning', 'error'], 'ImportSeverity', 'Whether an import goes on in spite of a problem.');
const EXPORT_FORMATS = nameEnum(Object.keys(TABLE_TYPES), 'ExportFormat', 'The file type of an export.');
export const STATUSES = nameEnum(
  ['queued', 'running', 'succeeded', 'failed'],
  'ImportStatus',
  'How far an import has come.',
);
export type ImportStatus = (typeof STATUSES)[number];

@ApiSchema({ description: 'A warning or an error about an imported file.' })
export class ImportProblemDto {
  @IntegerField({ nullable: true, example: 7, description: 'As a spreadsheet shows it. `null` for the whole file.' })
  row!: number | null;

  @RawTextField({ max: 100_000, nullable: true, example: 'Price', description: 'Its header.' })
  column!: string | null;

  @EnumField(SEVERITIES, { description: 'An error fails the import.' })
  severity!: 'warning' | 'error';

  @RawTextField({ max: 100_000, example: '"on request" is not a price, and was left empty.' })
  message!: string;
}

@ApiSchema({ description: 'How many products, variants and categories an import read, created and updated.' })
export class ImportCountsDto {
  @IntegerField({ example: 25, description: 'In the file, changed or not. So it is with `variants`.' })
  products!: number;

  @IntegerField({ example: 20 })
  productsCreated!: number;

  @IntegerField({ example: 1 })
  productsUpdated!: number;

  @IntegerField({ example: 96 })
  variants!: number;

  @IntegerField({ example: 80 })
  variantsCreated!: number;

  @IntegerField({ example: 2 })
  variantsUpdated!: number;

  @IntegerField({ example: 4 })
  categoriesCreated!: number;
}

@ApiSchema({ description: 'An import of a product file, with its progress, counts and problems.' })
export class ProductImportDto {
  @fields.IdField()
  id!: string;

  @EnumField(STATUSES, {
    example: 'succeeded',
    description: 'It ends as `succeeded` or `failed`. A failed import changes nothing.',
  })
  status!: ImportStatus;

  @BooleanField({ example: false })
  dryRun!: boolean;

  @IntegerField({ min: 0, max: 100, example: 100, description: 'In percent.' })
  progress!: number;

  @EnumField(FORMATS, {
    open: true,
    example: 'list',
    nullable: true,
    description: '`null` until it is known, as are the next four.',
  })
  format!: string | null;

  @RawTextField({ max: 40, nullable: true, example: 'utf-8', description: '`null` for a workbook.' })
  encoding!: string | null;

  @field({ nullable: true, example: ['Item', 'Retail'] }, { type: [String] })
  headers!: string[] | null;

  @field(
    { nullable: true, example: { name: 'Item' }, description: 'Which header was read as which field.' },
    { type: Object, additionalProperties: { type: 'string' } },
  )
  columns!: Record<string, string> | null;

  @field({ example: ['Supplier'], description: 'The headers of the columns that were not read.' }, { type: [String] })
  unreadColumns!: string[];

  @field(
    {
      example: ['The column "Left" was not read, and may hold the stock.'],
      description: 'Why all new products come in as drafts, if they do.',
    },
    { type: [String] },
  )
  draftReasons!: string[];

  @fields.ObjectField(ImportCountsDto, { nullable: true })
  counts!: ImportCountsDto | null;

  @IntegerField({ example: 1 })
  problemCount!: number;

  @fields.ListField(ImportProblemDto, { description: 'The first 10,000.' })
  problems!: ImportProblemDto[];

  @field(
    { example: ['MUG-RED'], description: 'Of a file of prices or stock: the first 10,000 SKUs that the store lacks.' },
    { type: [String] },
  )
  unknownSkus!: string[];

  @fields.ListField(ImportChangeDto, { description: 'The first 200, with their old and new values.' })
  changes!: ImportChangeDto[];

  @fields.ListField(ImportSampleDto, { description: 'The first five products that are new or change.' })
  samples!: ImportSampleDto[];

  @fields.TimeField()
  createdAt!: Date;
}

export type ImportResult = Pick<ProductImportDto, 'problemCount' | 'problems'> &
  Partial<Omit<ProductImportDto, 'id' | 'status' | 'dryRun' | 'progress' | 'createdAt'>>;

@ApiSchema({ description: 'An import as a list shows it, without its problems and its preview.' })
export class ProductImportBriefDto extends OmitType(ProductImportDto, [
  'problems',
  'unknownSkus',
  'changes',
  'samples',
]) {}

export class ProductImportPageDto extends PageOf(ProductImportBriefDto) {}

export class ProductImportQuery extends ListQuery('ProductImport') {
  @StatusFilterField(STATUSES)
  status: ImportStatus | 'any' = 'any';
}

export class ExportQuery {
  @EnumField(EXPORT_FORMATS, { optional: true, default: 'csv' })
  format: TableFormat = 'csv';
}
