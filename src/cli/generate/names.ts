import pluralize from 'pluralize';
import { IMPORTABLE } from './templates/imports.js';

/** Leaves room for an index's name within PostgreSQL's 63 characters. */
const MAX_LENGTH = 34;

/** An entity with the name of something that its files use gets a suffix. */
const inUse = (name: string): boolean => name in globalThis || name === 'Partial' || IMPORTABLE.includes(name);

export const wordsOf = (text: string): string[] =>
  text
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .toLowerCase()
    .split(/[-_]/);
export const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
export const camel = ([first = '', ...rest]: string[]): string => first + rest.map(capital).join('');

/** Every form of a module's name. For gift-card: GiftCard, GiftCards, gift-card, gift-cards, and so on. */
export class Names {
  readonly One: string;
  readonly Many: string;
  readonly Entity: string;
  readonly one: string;
  readonly many: string;
  readonly table: string;
  /** As prose. */
  readonly thing: string;
  readonly things: string;
  readonly aThing: string;

  constructor(readonly typed: string) {
    if (!/^[a-z][A-Za-z\d]*([-_][A-Za-z\d]+)*$/.test(typed)) {
      throw new Error(`"${typed}" is no name for a module. Use lower-case words with hyphens, such as gift-cards.`);
    }
    const words = wordsOf(typed);
    const last = pluralize.singular(words.pop() ?? '');
    const [one, many] = [
      [...words, last],
      [...words, pluralize.plural(last)],
    ];
    if (!last || many.join('-').length > MAX_LENGTH)
      throw new Error(`A module's name has 2 to ${MAX_LENGTH} characters.`);

    [this.One, this.Many] = [capital(camel(one)), capital(camel(many))];
    this.Entity = inUse(this.One) ? `${this.One}Entry` : this.One;
    [this.one, this.many, this.table] = [one.join('-'), many.join('-'), many.join('_')];
    [this.thing, this.things] = [one.join(' '), many.join(' ')];
    this.aThing = `${/^[aeio]/.test(this.thing) ? 'an' : 'a'} ${this.thing}`;
  }
}
