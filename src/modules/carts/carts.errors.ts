import { defineError } from '#core/common/domain-error.js';

export const CartOrdered = defineError(409, 'cart_ordered', 'This cart has become an order. Start a new one.');
export const CartChanged = defineError(409, 'cart_changed', 'The cart changed during the checkout. Look at it again.');
export const CartEmpty = defineError(409, 'cart_empty', 'The cart has no items.');
