import { Surfer } from './surfer.js';

export const ORDER_BUTTON = 'Order with obligation to pay';

/** What a shopper types into the checkout. */
export const DETAILS = {
  email: 'shopper@example.com',
  'shippingAddress.name': 'Test Customer',
  'shippingAddress.line1': '1 Main St',
  'shippingAddress.city': 'Albany',
  'shippingAddress.region': 'NY',
  'shippingAddress.postalCode': '12207',
};

/** A browser at the checkout, with these units of the product's first variant in its cart. */
export async function atCheckout(store, product, quantity = 1, surfer = new Surfer(store)) {
  await surfer.open(`/products/${product.slug}`);
  await surfer.submit('Add to cart', { quantity: String(quantity) });
  return surfer.submit('Go to the checkout');
}
