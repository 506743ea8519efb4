import type { StoreSettings } from '#core/config/store-settings.js';
import { Translator } from '#core/language/translator.js';
import { de } from './messages/de.js';
import { en } from './messages/en.js';
import { es } from './messages/es.js';
import { fr } from './messages/fr.js';

export type MailTranslator = Translator<typeof en>;

/** For mails to customers. Those to staff are in English, as the back office is. */
export function mailTranslator(store: StoreSettings): MailTranslator {
  return new Translator({ en, de, fr, es }, store);
}
