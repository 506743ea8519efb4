// Model-translated.
import type { Translation } from '#core/language/translator.js';
import type { en } from './en.js';

export const es: Translation<typeof en> = {
  discount: 'Descuento {code}',
  shipping: 'Envío, {name}',
  tax: 'Impuestos',
  total: 'Total',
  includedTax: 'Impuestos incluidos',
};
