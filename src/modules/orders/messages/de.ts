// Model-translated.
import type { Translation } from '#core/language/translator.js';
import type { en } from './en.js';

export const de: Translation<typeof en> = {
  discount: 'Rabatt {code}',
  shipping: 'Versand, {name}',
  tax: 'Steuer',
  total: 'Gesamtbetrag',
  includedTax: 'Davon Steuer',
};
