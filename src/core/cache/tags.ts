/** The kinds of data that cached responses depend on. Code that changes one must invalidate its tag. */
export const TAGS = {
  catalog: 'catalog',
  /** The stock of any variant. */
  stock: 'stock',
  stockOf: (variantId: string): string => `stock ${variantId}`,
  sales: 'sales',
  addresses: 'addresses',
};
