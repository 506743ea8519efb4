import type { Type } from '@nestjs/common';
import { ApiSchema } from '@nestjs/swagger';
import { DateField, TimeZoneField } from '#core/validation/date-fields.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  CurrencyField,
  EmailField,
  EnumField,
  IdField,
  IntegerField,
  ListField,
  TextField,
} from '#core/validation/fields.js';

const FORMATS = nameEnum(['json', 'csv'], 'ReportFormat', 'Whether a report comes as JSON or as a CSV file.');
const INTERVALS = nameEnum(['day', 'month'], 'ReportInterval', 'The length of each period in a revenue report.');
const PERIODS = nameEnum(
  ['current', 'previous'],
  'SummaryPeriod',
  'The period that was asked for, or the one before it.',
);

/** A sum may pass the limit of a single amount, so it is no MoneyField. */
const Revenue = (
  description = 'The goods after discounts and refunds, without tax and shipping.',
  example = 3998,
): PropertyDecorator => IntegerField({ example, description: `${description} In the currency's minor unit.` });
const Count = (description?: string): PropertyDecorator => IntegerField({ example: 2, description });

export class ReportQuery {
  @DateField({ optional: true, description: 'The first day, in `timeZone`.' })
  from?: string;

  @DateField({ optional: true, example: '2027-03-31', description: 'The last day, included.' })
  to?: string;

  @TimeZoneField({ optional: true, description: "By default the store's." })
  timeZone?: string;

  @EnumField(FORMATS, { optional: true, default: 'json', description: 'In CSV, money has its decimals.' })
  format: 'json' | 'csv' = 'json';
}

export class RevenueQuery extends ReportQuery {
  @EnumField(INTERVALS, { optional: true, default: 'day' })
  interval: 'day' | 'month' = 'day';
}

export class TopQuery extends ReportQuery {
  @IntegerField({ min: 1, max: 1000, optional: true, default: 10 })
  limit: number = 10;
}

export class LowStockQuery extends ReportQuery {
  @IntegerField({ min: 1, max: 10_000, optional: true, default: 100 })
  limit: number = 100;

  @IntegerField({
    min: 0,
    max: 1_000_000,
    optional: true,
    example: 5,
    description: "By default the store's `lowStockThreshold`.",
  })
  threshold?: number;
}

@ApiSchema({ description: 'The sales of one day or month.' })
export class PeriodRevenueDto {
  @TextField({ max: 10, example: '2027-03', description: 'A month such as 2027-03, or a day such as 2027-03-01.' })
  period!: string;

  @Count()
  orders!: number;

  @Count()
  customers!: number;

  @Revenue()
  revenue!: number;

  @Revenue('Since the start of the report.')
  runningTotal!: number;
}

@ApiSchema({ description: 'The sales of one category.' })
export class CategoryRevenueDto {
  @TextField({ max: 200, nullable: true, example: 'Kitchen', description: '`null` for goods that had no category.' })
  category!: string | null;

  @Count()
  units!: number;

  @Revenue()
  revenue!: number;
}

@ApiSchema({ description: 'A customer, and what they bought in the period.' })
export class TopCustomerDto {
  @IdField({ nullable: true, description: '`null` for a guest.' })
  customerId!: string | null;

  @EmailField()
  email!: string;

  @Count()
  orders!: number;

  @Revenue()
  revenue!: number;
}

@ApiSchema({ description: 'A product, and its sales in the period.' })
export class TopProductDto {
  @IdField()
  productId!: string;

  @TextField({ max: 500, example: 'Stoneware mug' })
  name!: string;

  @Count()
  units!: number;

  @Revenue()
  revenue!: number;
}

@ApiSchema({ description: 'A variant that is running out, and its sales in the period.' })
export class LowStockDto {
  @IdField()
  variantId!: string;

  @IdField()
  productId!: string;

  @TextField({ max: 500, example: 'Stoneware mug' })
  name!: string;

  @TextField({ max: 255, nullable: true, example: 'MUG-BLUE' })
  sku!: string | null;

  @Count()
  stock!: number;

  @Count('Sold between `from` and `to`.')
  units!: number;
}

@ApiSchema({ description: 'The key figures of one period.' })
export class PeriodSummaryDto {
  @EnumField(PERIODS)
  period!: 'current' | 'previous';

  @DateField()
  from!: string;

  @DateField({ example: '2027-03-31' })
  to!: string;

  @Revenue()
  revenue!: number;

  @Count()
  orders!: number;

  @Revenue('Rounded half up.', 1999)
  averageOrder!: number;

  @Count('Those whose first sale lies in the period.')
  newCustomers!: number;
}

export interface Report<Item> {
  currency: string;
  items: Item[];
}

export function ReportOf<Item>(item: Type<Item>): Type<Report<Item>> {
  class ReportDto {
    @CurrencyField()
    currency!: string;

    @ListField(item)
    items!: Item[];
  }
  return ReportDto;
}

@ApiSchema({ description: 'Sales by day or by month.' })
export class RevenueReportDto extends ReportOf(PeriodRevenueDto) {}
@ApiSchema({ description: 'Sales by category.' })
export class CategoryReportDto extends ReportOf(CategoryRevenueDto) {}
@ApiSchema({ description: 'The customers who brought the most revenue.' })
export class TopCustomersReportDto extends ReportOf(TopCustomerDto) {}
@ApiSchema({ description: 'The products that sold best.' })
export class TopProductsReportDto extends ReportOf(TopProductDto) {}
@ApiSchema({ description: 'The variants whose stock is at or below a threshold.' })
export class LowStockReportDto extends ReportOf(LowStockDto) {}
@ApiSchema({ description: 'The key figures of a period, and of the one before it.' })
export class SummaryReportDto extends ReportOf(PeriodSummaryDto) {}
