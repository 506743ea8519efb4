import { ApiSchema, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import { rule } from '#core/validation/field.js';
import { EnumField, IdField, IntegerField, TextField, TimeField } from '#core/validation/fields.js';
import { MOVEMENT_KINDS, type MovementKind } from './stock-movement.entity.js';

nameEnum(MOVEMENT_KINDS, 'StockMovementKind', 'What moved the stock.');

export const MAX_STOCK = 2_000_000_000;

@ApiSchema({ description: "An entry in a variant's stock ledger." })
export class StockMovementDto {
  @IdField()
  id!: string;

  @IdField()
  variantId!: string;

  @IntegerField({ example: 12, description: 'The change in `stock`. Units that went to waiting orders do not count.' })
  delta!: number;

  @IntegerField({ example: 37, description: 'The stock after this movement.' })
  stock!: number;

  @EnumField(MOVEMENT_KINDS, { example: 'adjustment' })
  kind!: MovementKind;

  @TextField({ max: 500, example: 'Delivery from the pottery' })
  reason!: string;

  @IdField({ nullable: true, example: null })
  orderId!: string | null;

  @IdField({ nullable: true, description: 'Who caused it.' })
  userId!: string | null;

  @TimeField()
  createdAt!: Date;
}

export class StockMovementPageDto extends PageOf(StockMovementDto) {}

@ApiSchema({ description: 'Units to add to or take from the stock, and why.' })
export class StockAdjustmentDto extends PickType(StockMovementDto, ['reason']) {
  @rule('out_of_range', 'must not be 0', (delta: number) => delta !== 0)
  @IntegerField({ min: -MAX_STOCK, max: MAX_STOCK, example: 12, description: 'Negative to take stock away; never 0.' })
  delta!: number;
}

@ApiSchema({ description: "A variant's units: in the building, held by orders, and for sale." })
export class InventoryDto {
  @IntegerField({
    min: 0,
    nullable: true,
    example: 10,
    description: 'What is in the building. `null` means not tracked.',
  })
  onHand!: number | null;

  @IntegerField({ min: 0, example: 4, description: 'What orders hold and have not shipped, paid or not.' })
  reserved!: number;

  @IntegerField({
    min: 0,
    nullable: true,
    example: 6,
    description: 'What can be sold: `onHand` less `reserved`, or 0.',
  })
  stock!: number | null;
}

@ApiSchema({ description: 'What a count found of one variant.' })
export class StockCountDto {
  @IntegerField({ min: 0, max: MAX_STOCK, example: 40, description: 'All units in the building, reserved ones too.' })
  onHand!: number;

  @TextField({ max: 500, optional: true, example: 'Year-end count' })
  reason?: string;
}

export class StockMovementQuery extends ListQuery('StockMovement') {}
