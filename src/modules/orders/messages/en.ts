export const en = {
  discount: 'Discount {code}',
  shipping: 'Shipping, {name}',
  tax: 'Tax',
  total: 'Total',
  includedTax: 'Of which tax',
} as const;
