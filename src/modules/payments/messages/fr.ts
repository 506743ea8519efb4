// Model-translated.
import type { Translation } from '#core/language/translator.js';
import type { en } from './en.js';

export const fr: Translation<typeof en> = {
  transfer: 'Merci de virer {amount} avec la référence {number}.',
  askForBankDetails: 'Demandez ses coordonnées bancaires à {store}.',
};
