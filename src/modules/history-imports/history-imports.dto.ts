import { ApiSchema, OmitType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import { field } from '#core/validation/field.js';
import {
  BooleanField,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  ObjectField,
  RawTextField,
  TimeField,
} from '#core/validation/fields.js';
import { TableUploadDto } from '#modules/product-files/import-options.dto.js';
import { ImportProblemDto, type ImportStatus, STATUSES } from '#modules/product-files/product-imports.dto.js';

export type HistoryKind = 'customers' | 'orders';

const DATE_ORDERS = nameEnum(['dmy', 'mdy'], 'DateOrder', 'Whether 1/2/2027 has its day or its month first.');

@ApiSchema({ description: 'A CSV or Excel file of customers and how to read it, as a multipart form.' })
export class CustomerImportUploadDto extends OmitType(TableUploadDto, ['decimalMark']) {}

@ApiSchema({ description: 'A CSV or Excel file of orders and how to read it, as a multipart form.' })
export class OrderImportUploadDto extends TableUploadDto {
  @EnumField(DATE_ORDERS, { optional: true, example: undefined, description: 'For a file that does not show it.' })
  dateOrder?: (typeof DATE_ORDERS)[number];
}

export type HistoryOptions = Omit<OrderImportUploadDto, 'file'>;

@ApiSchema({ description: 'What became of the customers or the orders in a file.' })
export class HistoryImportCountsDto {
  @IntegerField({ example: 120 })
  created!: number;

  @IntegerField({ example: 2, description: 'Orders that were paid, shipped or refunded since an earlier file.' })
  updated!: number;

  @IntegerField({ example: 30, description: 'Those that the store has already.' })
  unchanged!: number;

  @IntegerField({ example: 1, description: 'Each has a warning.' })
  skipped!: number;

  @IntegerField({ example: 3, description: 'Archived products, for order lines that match none.' })
  productsCreated!: number;
}

@ApiSchema({ description: 'An import of customers or of past orders, with its progress, counts and problems.' })
export class HistoryImportDto {
  @IdField()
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

  @RawTextField({
    max: 40,
    nullable: true,
    example: 'shopify',
    description: '`shopify` or `woocommerce`, once it is known.',
  })
  format!: string | null;

  @field({ example: ['Risk Level'], description: 'The headers of the columns that were not read.' }, { type: [String] })
  unreadColumns!: string[];

  @ObjectField(HistoryImportCountsDto, { nullable: true })
  counts!: HistoryImportCountsDto | null;

  @IntegerField({ example: 1 })
  problemCount!: number;

  @ListField(ImportProblemDto, { description: 'The first 10,000.' })
  problems!: ImportProblemDto[];

  @TimeField()
  createdAt!: Date;
}

export type HistoryResult = Pick<HistoryImportDto, 'format' | 'unreadColumns' | 'counts' | 'problemCount' | 'problems'>;

@ApiSchema({ description: 'An import of customers or of past orders as a list shows it, without its `problems`.' })
export class HistoryImportBriefDto extends OmitType(HistoryImportDto, ['problems']) {}

export class HistoryImportPageDto extends PageOf(HistoryImportBriefDto) {}

export class HistoryImportQuery extends ListQuery('HistoryImport') {}
