import type { Language } from '#core/config/store-settings.js';
import { Locale } from './locale.js';

/** The messages of another language: one for each of the English ones. */
export type Translation<English> = Record<keyof English, string>;

/** One subject's messages in every language. Keep them in a folder `messages`, with a file for each language. */
export type Catalogue<English> = { en: English } & Record<Language, Translation<English>>;

type Placeholders<Message> = Message extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : never;

type Values<Message> = [Placeholders<Message>] extends [never]
  ? []
  : [values: Record<Placeholders<Message>, string | number>];

/**
 * A catalogue's messages and the formats of a language. Declare the English messages `as const`, and a missing value
 * does not compile.
 *
 * @example
 * const t = new Translator({ en, de, fr, es }, settings.store);
 * t.text('refundSent', { amount: t.money(1999, 'EUR') });
 */
export class Translator<English> extends Locale {
  constructor(
    private readonly catalogue: Catalogue<English>,
    { language, timeZone }: { language: Language; timeZone: string },
  ) {
    super(language, timeZone);
  }

  /** Plain text, with each `{name}` filled in. Escape it as you would any other. */
  text<Key extends keyof English>(key: Key, ...[values]: Values<English[Key]>): string {
    const messages: Translation<English> = this.catalogue[this.language];
    return messages[key].replace(/\{(\w+)\}/g, (_, name: string) => String((values as Record<string, unknown>)[name]));
  }
}
