import { ApiSchema, PickType } from '@nestjs/swagger';
import { ListQuery, StatusFilterField } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import {
  BooleanField,
  ChangesOf,
  EnumField,
  IdField,
  ListField,
  ProseField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
import { LineItemDto, OrderItemDto } from '#modules/orders/order-lines.dto.js';
import { RETURN_STATUSES, type ReturnStatus } from './return.entity.js';

nameEnum(RETURN_STATUSES, 'ReturnStatus', 'How far a return has come.');

@ApiSchema({ description: 'Shipped units that the customer sends back.' })
export class OrderReturnDto {
  @IdField()
  id!: string;

  @IdField()
  orderId!: string;

  @TextField({ max: 20, example: '1001' })
  orderNumber!: string;

  @EnumField(RETURN_STATUSES, { description: 'Staff approve or reject it, and receive an approved one.' })
  status!: ReturnStatus;

  @ListField(LineItemDto)
  items!: LineItemDto[];

  @ProseField({ max: 2000, example: 'Too small.' })
  reason!: string;

  @ProseField({
    max: 2000,
    nullable: true,
    example: null,
    description: 'From staff to the customer, such as where to send it.',
  })
  note!: string | null;

  @BooleanField({ example: false, description: 'Whether it was received with `restock`.' })
  restocked!: boolean;

  @IdField({ nullable: true, example: null, description: 'The refund that was made when it was received.' })
  refundId!: string | null;

  @TimeField()
  createdAt!: Date;

  @TimeField()
  updatedAt!: Date;
}

export class OrderReturnPageDto extends PageOf(OrderReturnDto) {}

@ApiSchema({ description: 'The units to send back, and why.' })
export class NewOrderReturnDto extends PickType(OrderReturnDto, ['reason']) {
  @ListField(OrderItemDto, { min: 1, max: 500, description: "At most each line's `returnableQuantity`." })
  items!: OrderItemDto[];
}

@ApiSchema({ description: 'What staff tell the customer with their answer.' })
export class ReturnDecisionDto extends ChangesOf(PickType(OrderReturnDto, ['note'])) {}

@ApiSchema({ description: 'What to do with the goods and the money of a return that has arrived.' })
export class ReturnReceiptDto extends ReturnDecisionDto {
  @BooleanField({ optional: true, default: false, description: 'Whether the units go on sale again.' })
  restock?: boolean;

  @BooleanField({ optional: true, default: false, description: 'Whether what was paid for them goes back.' })
  refund?: boolean;

  @BooleanField({
    optional: true,
    default: false,
    example: false,
    description: "With `refund`: the order's shipping too.",
  })
  shipping?: boolean;

  @BooleanField({
    optional: true,
    default: false,
    example: false,
    description: 'With `refund`: the shop sends the money itself.',
  })
  manual?: boolean;
}

export class OrderReturnQuery extends ListQuery('Return') {
  @StatusFilterField(RETURN_STATUSES)
  status: ReturnStatus | 'any' = 'any';
}

export class ReturnQuery extends OrderReturnQuery {
  @IdField({ optional: true })
  orderId?: string;
}
