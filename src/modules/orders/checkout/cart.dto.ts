import { ApiSchema, PickType } from '@nestjs/swagger';
import { CustomValuesField } from '#core/validation/custom-fields/custom-values-field.js';
import {
  ChangesOf,
  EmailField,
  IdField,
  IntegerField,
  ListField,
  MoneyField,
  ObjectField,
  TextField,
} from '#core/validation/fields.js';
import { AddressDto } from '../address.dto.js';
import { OrderDto } from '../orders.dto.js';

@ApiSchema({ description: 'A quantity of one variant.' })
export class CartItemDto {
  @IdField()
  variantId!: string;

  @IntegerField({ min: 1, max: 1_000_000, example: 2 })
  quantity!: number;
}

class CartContentsDto extends ChangesOf(PickType(OrderDto, ['billingAddress', 'note', 'metadata'])) {
  @ListField(CartItemDto, { min: 1, max: 500, description: 'A variant on two lines counts as their sum.' })
  items!: CartItemDto[];

  @TextField({ max: 64, optional: true, example: 'SPRING10' })
  discountCode?: string;

  @IdField({ optional: true, description: "One of a quote's `shippingMethods`. By default the cheapest." })
  shippingMethodId?: string;

  @EmailField({ optional: true, description: "A guest's, who needs one to order. An account's own address wins." })
  email?: string;

  @CustomValuesField('order', 'customer')
  customFields?: object;
}

@ApiSchema({ description: 'A cart to price without ordering it.' })
export class QuoteRequestDto extends CartContentsDto {
  @ObjectField(AddressDto, { optional: true, description: 'Without it there is no tax.' })
  shippingAddress?: AddressDto;

  @MoneyField({
    optional: true,
    example: 3998,
    description: "Not checked here, so an order's body can be sent as it is.",
  })
  expectedTotal?: number;
}

@ApiSchema({ description: 'A cart to order, and where to ship it.' })
export class NewOrderDto extends CartContentsDto {
  @ObjectField(AddressDto)
  shippingAddress!: AddressDto;

  @MoneyField({ optional: true, example: 3998, description: 'The total that the customer saw. Any other is refused.' })
  expectedTotal?: number;
}

@ApiSchema({ description: 'An order that staff take for a customer or a guest.' })
export class NewStaffOrderDto extends NewOrderDto {
  @IdField({ optional: true, description: 'The account that it is for. Without one, it is for the guest at `email`.' })
  customerId?: string;

  @CustomValuesField('order', 'staff')
  override customFields?: object;
}
