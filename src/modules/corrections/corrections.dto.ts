import { ApiSchema, PickType } from '@nestjs/swagger';
import { CustomValuesField } from '#core/validation/custom-fields/custom-values-field.js';
import { ChangesOf, IdField, ListField, MoneyField, TextField } from '#core/validation/fields.js';
import { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import { OrderItemDto } from '#modules/orders/order-lines.dto.js';
import { OrderDto } from '#modules/orders/orders.dto.js';

@ApiSchema({ description: 'The parts of an order to correct.' })
export class OrderChangesDto extends ChangesOf(
  PickType(OrderDto, ['email', 'shippingAddress', 'billingAddress', 'note', 'metadata']),
) {
  @ListField(OrderItemDto, {
    min: 1,
    max: 500,
    optional: true,
    description: "Only while it is unpaid. All its items, which take today's prices.",
  })
  items?: OrderItemDto[];

  @IdField({
    optional: true,
    description: 'Only while it is unpaid. By default its own, or the cheapest if that is no longer on offer.',
  })
  shippingMethodId?: string;

  @TextField({
    max: 64,
    optional: true,
    nullable: true,
    example: null,
    description: 'Only while it is unpaid. `null` takes its code off.',
  })
  discountCode?: string | null;

  @MoneyField({
    optional: true,
    example: 3998,
    description: 'The total that it must have afterwards. Any other is refused.',
  })
  expectedTotal?: number;

  @CustomValuesField('order', 'staff')
  customFields?: object;
}

/** The changes once each item names its variant. */
export type OrderChanges = Omit<OrderChangesDto, 'items'> & { items?: CartItemDto[] };
