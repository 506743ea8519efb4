// Model-translated.
import type { Translation } from '#core/language/translator.js';
import type { en } from './en.js';

export const de: Translation<typeof en> = {
  transfer: 'Bitte überweisen Sie {amount} mit dem Verwendungszweck {number}.',
  askForBankDetails: 'Die Bankverbindung erhalten Sie von {store}.',
};
