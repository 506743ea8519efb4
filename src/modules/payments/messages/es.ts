// Model-translated.
import type { Translation } from '#core/language/translator.js';
import type { en } from './en.js';

export const es: Translation<typeof en> = {
  transfer: 'Transfiera {amount} con la referencia {number}.',
  askForBankDetails: 'Pida a {store} sus datos bancarios.',
};
