import { ApiSchema } from '@nestjs/swagger';
import { EnumField, IdField, IntegerField, ListField, TextField } from '#core/validation/fields.js';
import { ORDER_STATUSES, type OrderStatus } from '../order-state.js';

export const MAX_SHORT_ORDERS = 1000;

@ApiSchema({ description: 'An order that holds units which are not on hand.' })
export class ShortOrderDto {
  @IdField()
  orderId!: string;

  @TextField({ max: 20, example: '1001' })
  number!: string;

  @EnumField(ORDER_STATUSES, { example: 'paid' })
  status!: OrderStatus;

  @IntegerField({ min: 1, example: 1, description: 'Its open units that are not on hand.' })
  shortQuantity!: number;
}

@ApiSchema({ description: 'The orders that wait for more of one variant.' })
export class ShortOrdersDto {
  @IntegerField({ min: 0, example: 1, description: 'How many more units are reserved than on hand.' })
  shortfall!: number;

  @ListField(ShortOrderDto, { description: `Oldest first, and at most ${MAX_SHORT_ORDERS}.` })
  items!: ShortOrderDto[];
}
