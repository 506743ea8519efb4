import { ApiSchema, OmitType } from '@nestjs/swagger';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { isEncoding } from '#core/files/tables/decode-text.js';
import { TABLE_TYPES, type TableFormat } from '#core/files/tables/table.js';
import { UploadDto } from '#core/http/upload.interceptor.js';
import { nameEnum } from '#core/validation/enums.js';
import { field, rule, transformText } from '#core/validation/field.js';
import * as fields from '#core/validation/fields.js';
import { BooleanField, EnumField, IntegerField, RawTextField } from '#core/validation/fields.js';
import { isStorable } from '#core/validation/screen-input.js';
import { ImportChangeDto, ImportSampleDto } from './import-preview.dto.js';
import { FIELDS } from './reading/headers.js';
import type { Choices } from './reading/layout.js';
import type { DecimalMark } from './reading/numbers.js';
import { WEIGHT_UNITS, type WeightUnit } from './reading/weights.js';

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
nameEnum(WEIGHT_UNITS, 'WeightUnit', 'The unit of the weights in a file.');
const DECIMAL_MARKS = nameEnum(['.', ','], 'DecimalMark', 'What stands before the decimals of a price.');
const SEVERITIES = nameEnum(['warning', 'error'], 'ImportSeverity', 'Whether an import goes on in spite of a problem.');
const EXPORT_FORMATS = nameEnum(Object.keys(TABLE_TYPES), 'ExportFormat', 'The file type of an export.');
export const STATUSES = nameEnum(
  ['queued', 'running', 'succeeded', 'failed'],
  'ImportStatus',
  'How far an import has come.',
);
export type ImportStatus = (typeof STATUSES)[number];

/** `description` is taken for `body`, and `null` for an empty header. */
function parseChoices(json: string): unknown {
  try {
    const given: unknown = JSON.parse(json);
    if (typeof given !== 'object' || given === null || Array.isArray(given)) return json;
    return Object.fromEntries(
      Object.entries(given).map(([name, header]) => [name === 'description' ? 'body' : name, header ?? '']),
    );
  } catch {
    return json;
  }
}

const areChoices = (given: unknown): boolean =>
  typeof given === 'object' &&
  Object.entries(given ?? {}).every(
    ([name, header]) => FIELDS.some((known) => known === name) && typeof header === 'string' && isStorable(header),
  );

/** What every import takes. */
export class TableUploadDto extends UploadDto {
  @BooleanField({
    optional: true,
    default: false,
    example: false,
    description: 'Reports what it would do, and changes nothing.',
  })
  dryRun?: boolean;

  @EnumField(DECIMAL_MARKS, { optional: true, example: undefined, description: 'For a file that does not show it.' })
  decimalMark?: DecimalMark;

  @rule('invalid_choice', 'must be an encoding such as utf-8 or windows-1250', isEncoding)
  @fields.TextField({
    max: 40,
    optional: true,
    description: 'For a file that is not UTF-8, UTF-16, or Windows-1250, 1251, 1252 or 1254.',
  })
  encoding?: string;
}

@ApiSchema({ description: 'A CSV or Excel file of products and how to read it, as a multipart form.' })
export class ImportUploadDto extends TableUploadDto {
  @field(
    {
      optional: true,
      description: `JSON that overrides the guess, from field to header, as in {"name":"Item"}. An empty header leaves a field unread. Fields: ${FIELDS.join(', ')}.`,
    },
    { type: String },
    transformText(parseChoices),
    rule('invalid_format', `must be a JSON object that gives headers for some of ${FIELDS.join(', ')}`, areChoices),
  )
  columns?: Choices;

  @BooleanField({
    optional: true,
    default: false,
    example: false,
    description: 'Sets all stock to the figures in the file, also those that are as last imported.',
  })
  stockCount?: boolean;

  @BooleanField({
    optional: true,
    default: false,
    example: false,
    description: "Takes the prices as the store's currency, whichever the file names. They are not converted.",
  })
  ignoreCurrency?: boolean;

  @EnumField(WEIGHT_UNITS, { optional: true, example: undefined, description: 'For a file that does not name it.' })
  weightUnit?: WeightUnit;

  @rule(
    'invalid_format',
    'must be an http or https address',
    (url: string) => /^https?:\/\//i.test(url) && URL.canParse(url),
  )
  @fields.TextField({
    max: 1000,
    optional: true,
    description: 'The folder of the pictures that the file gives only by name.',
  })
  imageBaseUrl?: string;
}

export type ImportOptions = Omit<ImportUploadDto, 'file'>;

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
