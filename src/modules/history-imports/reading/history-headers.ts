// The headers of Shopify's exports, and of the plugins that export from WooCommerce, which has no export of orders.

import type { Vocabulary } from '#modules/product-files/reading/headers.js';

const ADDRESS_PARTS = {
  name: 'Name, Full Name',
  firstName: 'First Name',
  lastName: 'Last Name',
  company: 'Company',
  line1: 'Address1, Address 1&2, Street, Address',
  line2: 'Address2',
  city: 'City',
  region: 'Province Code, State Code, Province, State, Region',
  postalCode: 'Zip, Postcode, Postal Code',
  country: 'Country Code, Country, Country / Region',
  phone: 'Phone',
};

/** The fields `billing.city` and so on. `spell` gives a part's headers. */
function addressHeaders(kind: string, spell: (part: string) => string[]): Vocabulary {
  return Object.fromEntries(
    Object.entries(ADDRESS_PARTS).map(([field, parts]) => [
      `${kind}.${field}`,
      parts.split(', ').flatMap(spell).join(),
    ]),
  );
}

const ADDRESSES = {
  ...addressHeaders('billing', (part) => [`Billing ${part}`, `${part} (Billing)`]),
  ...addressHeaders('shipping', (part) => [`Shipping ${part}`, `${part} (Shipping)`]),
};

export const CUSTOMER_HEADERS: Vocabulary = {
  email: 'Email, user_email, Email Address, Customer Email, billing_email, Email (Billing)',
  consent: 'Accepts Email Marketing, Accepts Marketing',
  ...{ note: 'Note', tags: 'Tags', taxExempt: 'Tax Exempt', displayName: 'display_name' },
  ...ADDRESSES,
  ...addressHeaders('main', (part) => [`Default Address ${part}`, part]),
  phone: 'Phone',
};

export const SHOPIFY_ORDER_HEADERS: Vocabulary = {
  ...{ number: 'Name', email: 'Email', note: 'Notes', status: 'Financial Status', fulfilment: 'Fulfillment Status' },
  ...{ placedAt: 'Created at', paidAt: 'Paid at', shippedAt: 'Fulfilled at', cancelledAt: 'Cancelled at' },
  ...{ currency: 'Currency', total: 'Total', discountedGoods: 'Subtotal', shipping: 'Shipping', tax: 'Taxes' },
  ...{ discount: 'Discount Amount', discountCode: 'Discount Code', refunded: 'Refunded Amount' },
  ...{ shippingMethod: 'Shipping Method', paymentMethod: 'Payment Method' },
  ...{
    itemName: 'Lineitem name',
    itemSku: 'Lineitem sku',
    itemQuantity: 'Lineitem quantity',
    itemPrice: 'Lineitem price',
  },
  ...{ itemDiscount: 'Lineitem discount', itemFulfilment: 'Lineitem fulfillment status' },
  ...ADDRESSES,
};

export const WOO_ORDER_HEADERS: Vocabulary = {
  number: 'order_number_formatted, Order Number, Order ID',
  email: 'Email (Billing), billing_email, Billing Email Address, customer_email, Email',
  ...{ note: 'Customer Note', status: 'Order Status, status', placedAt: 'Order Date, date' },
  ...{
    paidAt: 'Paid Date, date_paid',
    shippedAt: 'Completed Date, date_completed',
    currency: 'order_currency, Currency',
  },
  total: 'Order Total Amount, order_total',
  shipping: 'Order Shipping Amount, shipping_total, Shipping Cost',
  shippingTax: 'Order Shipping Tax Amount, shipping_tax_total',
  tax: 'Order Total Tax Amount',
  // This one leaves out the tax on shipping in some plugins, and holds it in others.
  someTax: 'tax_total',
  discount: 'Cart Discount Amount, discount_total, cart_discount, Discount Amount',
  discountCode: 'Coupon Code, Coupons Used',
  ...{ refunded: 'Order Refund Amount, refunded_total', refunds: 'refunds' },
  shippingMethod: 'Shipping Method Title, shipping_method',
  paymentMethod: 'Payment Method Title, payment_method',
  itemName: 'Item Name, Product Name, Name, Product Item # Name',
  itemSku: 'item_sku, SKU, Product Item # SKU',
  itemQuantity: 'item_quantity, Quantity, Quantity (- Refund), Product Item # Quantity',
  itemPrice: 'Item Cost',
  itemSubtotal: 'item_subtotal, Order Line Subtotal, Product Item # Subtotal',
  itemTotal: 'item_total, Order Line (w/o tax), Product Item # Total',
  packedItems: 'line_items, line_item_#',
  ...ADDRESSES,
};
