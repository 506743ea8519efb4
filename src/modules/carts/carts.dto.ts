import { ApiSchema, IntersectionType, OmitType, PickType } from '@nestjs/swagger';
import {
  ChangesOf,
  EmailField,
  IdField,
  IntegerField,
  ListField,
  ObjectField,
  RawTextField,
  SlugField,
  TextField,
} from '#core/validation/fields.js';
import { AddressDto } from '#modules/orders/address.dto.js';
import { CartItemDto, NewOrderDto } from '#modules/orders/checkout/cart.dto.js';
import { QuoteLineDto } from '#modules/orders/order-lines.dto.js';
import { OrderDto, QuoteDto } from '#modules/orders/orders.dto.js';

export const MAX_LINES = 500;
export const MAX_QUANTITY = 1_000_000;

@ApiSchema({
  description: 'An address as far as it is known. The country alone gives an estimate of shipping and tax.',
})
export class CartAddressDto extends IntersectionType(
  ChangesOf(OmitType(AddressDto, ['country'])),
  PickType(AddressDto, ['country']),
) {}

@ApiSchema({ description: 'A variant in a cart. One that is no longer for sale costs 0, and has a problem.' })
export class CartLineDto extends OmitType(QuoteLineDto, ['refundedQuantity']) {
  @SlugField({ nullable: true, example: 'stoneware-mug', description: "Its product's, while shoppers can see that." })
  slug!: string | null;

  @RawTextField({
    max: 2048,
    nullable: true,
    example: null,
    description: "The variant's picture, or its product's first.",
  })
  imageUrl!: string | null;
}

@ApiSchema({ description: 'A reason for which an order of the cart would be refused.' })
export class CartProblemDto {
  @TextField({ max: 100, example: 'insufficient_stock', description: 'The `code` of that refusal.' })
  code!: string;

  @TextField({ max: 100, example: 'items', description: "The cart's field that must change." })
  field!: string;

  @IdField({ optional: true, description: 'The line at fault.' })
  variantId?: string;

  @IntegerField({ min: 0, optional: true, example: 1, description: 'How many units could be ordered.' })
  available?: number;

  @TextField({ max: 1000, example: 'Only 1 is left.', description: 'For the shopper.' })
  message!: string;
}

class CartDetailsDto extends PickType(OrderDto, ['note', 'metadata']) {
  @EmailField({ nullable: true, description: "A guest's, who needs one to order. An account's own address wins." })
  email!: string | null;

  @ObjectField(CartAddressDto, { nullable: true })
  shippingAddress!: CartAddressDto | null;

  @ObjectField(CartAddressDto, { nullable: true })
  billingAddress!: CartAddressDto | null;

  @IdField({ nullable: true, example: null, description: 'One of `shippingMethods`. With `null`, the cheapest.' })
  shippingMethodId!: string | null;
}

@ApiSchema({ description: 'The details of a cart to change. `null` clears one.' })
export class CartChangesDto extends ChangesOf(CartDetailsDto) {
  @TextField({ max: 64, optional: true, nullable: true, example: 'SPRING10' })
  discountCode?: string | null;
}

@ApiSchema({
  description:
    "What a shopper means to buy, at this moment's prices. It holds no stock. Its totals leave out an item that is not for sale, and a code or a shipping choice that has a problem.",
})
export class CartDto extends IntersectionType(OmitType(QuoteDto, ['items']), CartDetailsDto) {
  @IdField()
  id!: string;

  @ListField(CartLineDto)
  items!: CartLineDto[];

  @ListField(CartProblemDto, { description: 'Empty when nothing is wrong with what the cart has so far.' })
  problems!: CartProblemDto[];

  @TextField({
    max: 64,
    nullable: true,
    example: null,
    description: 'The code that was entered. `discountCode` has it only while it applies.',
  })
  enteredCode!: string | null;

  @IdField({
    nullable: true,
    example: null,
    description: 'Set by the checkout. The cart then shows that order, and cannot change.',
  })
  orderId!: string | null;

  @RawTextField({
    max: 2000,
    nullable: true,
    example: null,
    description:
      "The store's own page on which the shopper can finish the purchase: the storefront's checkout, or once it is ordered, the order's page. Without the storefront, an open cart has none.",
  })
  checkoutUrl!: string | null;
}

@ApiSchema({ description: 'A new cart. For a guest it has the token that opens it.' })
export class CreatedCartDto extends CartDto {
  @RawTextField({
    max: 200,
    optional: true,
    example: '7d0c3a52-1b5e-4c1f-9a57-0f6f2f1c8e41.q0XkM3v9Lr2b7TzYp5Hc8WnJd4Fs6Ga1Ue0Ko3Ri9Vx',
    description: 'Only for a guest, who sends it as the header `Cart-Token`.',
  })
  token?: string;
}

@ApiSchema({ description: 'The first items of a cart.' })
export class NewCartDto {
  @ListField(CartItemDto, { max: MAX_LINES, optional: true })
  items?: CartItemDto[];
}

@ApiSchema({ description: "A line's new quantity." })
export class CartQuantityDto {
  @IntegerField({ min: 0, max: MAX_QUANTITY, example: 2, description: '0 removes the line.' })
  quantity!: number;
}

@ApiSchema({ description: 'What the shopper agrees to at the checkout.' })
export class CartCheckoutDto extends PickType(NewOrderDto, ['expectedTotal', 'customFields']) {}
