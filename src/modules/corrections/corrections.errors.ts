import { defineError } from '#core/common/domain-error.js';

export const TaxWouldChange = defineError(
  409,
  'tax_would_change',
  'The order is paid, and the new address is taxed differently.',
);
