// Model-translated.
import type { Translation } from '#core/language/translator.js';
import type { en } from './en.js';

export const fr: Translation<typeof en> = {
  discount: 'Remise {code}',
  shipping: 'Livraison, {name}',
  tax: 'Taxes',
  total: 'Total',
  includedTax: 'Dont taxes',
};
