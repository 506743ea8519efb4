import { ApiSchema, PickType } from '@nestjs/swagger';
import {
  IdField,
  IntegerField,
  ListField,
  MoneyField,
  ObjectField,
  TextField,
  TextMapField,
} from '#core/validation/fields.js';
import { AdjustmentDto, AppliedRateDto } from '#modules/pricing/totals.dto.js';

@ApiSchema({ description: 'A variant in a quote, with its quantity, price, discount and tax.' })
export class QuoteLineDto {
  @IdField()
  variantId!: string;

  @IdField()
  productId!: string;

  @TextField({ max: 255, nullable: true, example: 'MUG-BLUE' })
  sku!: string | null;

  @TextField({ max: 500, example: 'Stoneware mug' })
  name!: string;

  @TextMapField({ maxEntries: 20, max: 255, example: { Colour: 'Blue' } })
  options!: Record<string, string>;

  @IntegerField({ min: 1, example: 2 })
  quantity!: number;

  @MoneyField()
  unitPrice!: number;

  @MoneyField({ example: 3998, description: 'The unit price times the quantity.' })
  total!: number;

  @ListField(AdjustmentDto, { description: 'What is taken off this line, and why.' })
  adjustments!: AdjustmentDto[];

  @MoneyField({ example: 0, description: 'The sum of its `adjustments`.' })
  discountTotal!: number;

  @MoneyField({ example: 0, description: 'On `total` less `discountTotal`.' })
  taxTotal!: number;

  @ObjectField(AppliedRateDto, { nullable: true })
  taxRate!: AppliedRateDto | null;

  @IntegerField({ min: 0, example: 0, description: 'The units whose refund has succeeded.' })
  refundedQuantity!: number;

  @IntegerField({
    min: 0,
    example: 0,
    description: 'The units that were ordered beyond the stock and are still to ship.',
  })
  backorderedQuantity!: number;
}

@ApiSchema({ description: 'A variant in an order: its price, discount and tax, and what has become of its units.' })
export class OrderLineDto extends QuoteLineDto {
  @IdField({ description: 'The `lineId` of shipments, refunds and returns.' })
  id!: string;

  @IntegerField({ min: 0, example: 2, description: 'Still to ship.' })
  openQuantity!: number;

  @IntegerField({ min: 0, example: 0, description: 'No refund or return lowers it.' })
  shippedQuantity!: number;

  @IntegerField({ min: 0, example: 0, description: 'Received back through a return.' })
  returnedQuantity!: number;

  @IntegerField({ min: 0, example: 0, description: 'Shipped, and neither refunded nor in a return.' })
  returnableQuantity!: number;
}

@ApiSchema({ description: 'Some units of an order, named by their line or by their variant.' })
export class OrderItemDto {
  @IdField({ optional: true, description: "The `id` of one of the order's lines. Send this or `variantId`." })
  lineId?: string;

  @IdField({ optional: true })
  variantId?: string;

  @IntegerField({ min: 1, max: 1_000_000, example: 1 })
  quantity!: number;
}

@ApiSchema({ description: "Some units of an order's line, in a shipment or a return." })
export class LineItemDto extends PickType(QuoteLineDto, ['variantId', 'sku', 'name', 'options', 'quantity']) {
  @IdField()
  lineId!: string;
}
