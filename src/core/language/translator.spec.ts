import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { LANGUAGES } from '#core/config/store-settings.js';
import { Locale } from './locale.js';
import { Translator } from './translator.js';

const folders = readdirSync('src', { recursive: true }).filter((path) => /[\\/]messages$/.test(path));
const placeholdersOf = (messages) =>
  Object.fromEntries(
    Object.entries(messages).map(([key, text]) => [key, text && (text.match(/\{\w+\}/g) ?? []).sort()]),
  );

it.each(folders)('%s has every message in every language, with the same placeholders', async (folder) => {
  const load = async (language) => placeholdersOf((await import(resolve('src', folder, `${language}.ts`)))[language]);
  for (const language of LANGUAGES) expect([language, await load(language)]).toEqual([language, await load('en')]);
});

it('fills in values as they are', () => {
  const t = new Translator({ de: { hello: 'Hallo {name}, {n}' } }, { language: 'de', timeZone: 'UTC' });
  expect(t.text('hello', { name: '$& {n}', n: 0 })).toBe('Hallo $& {n}, 0');
});

it.each([
  ['en', '12345.60 EUR', '0.8333 EUR', '5.5%', '1 March 2027', 'Germany'],
  ['de', '12.345,60 €', '0,8333 €', '5,5 %', '1. März 2027', 'Deutschland'],
  ['fr', '12 345,60 €', '0,8333 €', '5,5 %', '1 mars 2027', 'Allemagne'],
  ['es', '12.345,60 €', '0,8333 €', '5,5 %', '1 de marzo de 2027', 'Alemania'],
])('writes money, dates and addresses in %s', (language, ...expected) => {
  const locale = new Locale(language, 'Europe/Berlin');
  const written = [
    locale.money(1_234_560, 'EUR'),
    locale.unitPrice(250, 3, 'EUR'),
    locale.percent(5.5),
    locale.date('2027-02-28T23:30:00Z'),
    locale.address({ name: 'A', line1: 'B', city: 'C', country: 'DE' }).at(-1),
  ];
  expect(written.map((text) => text.replace(/\s/g, ' '))).toEqual(expected);
});

it("keeps a currency's own decimals", () => {
  const locale = new Locale('de', 'UTC');
  expect(['JPY', 'HUF', 'KWD'].map((currency) => locale.money(1234, currency).split(/\s/)[0])).toEqual([
    '1.234',
    '12,34',
    '1,234',
  ]);
});
