import { Format } from './format.js';
import { ownPage } from './page.js';

const formatOf = (currency, timeZone = 'UTC') => new Format({ currency, timeZone });

it.each([
  ['USD', '19.99', 1999],
  ['USD', '19,99', 1999],
  ['USD', '1,299.00', 129_900],
  ['USD', '1.299,00', 129_900],
  ['USD', '1 299,5', 129_950],
  ['USD', '$19', 1900],
  ['USD', '1,299', 129_900],
  ['USD', '19.999', undefined],
  ['USD', '1.000', undefined],
  ['USD', 'free', undefined],
  ['JPY', '1,299', 1299],
  ['JPY', '12.5', undefined],
  ['KWD', '1.299', 1299],
  ['KWD', '1,299', undefined],
  ['KWD', '1,299.000', 1_299_000],
])('reads %s %s as %s', (currency, text, amount) => {
  expect(formatOf(currency).readMoney(text)).toBe(amount);
});

it('shows every decimal of the currency', () => {
  expect(['USD', 'JPY', 'KWD'].map((currency) => formatOf(currency).money(129_900).replace(/\s/, ' '))).toEqual([
    '$1,299.00',
    '¥129,900',
    'KWD 129.900',
  ]);
});

it.each([
  ['2027-01-10T09:30', '2027-01-10T08:30:00.000Z'],
  ['2027-03-28T03:00', '2027-03-28T01:00:00.000Z'],
  ['2027-03-28T02:30', undefined],
  ['2027-02-30T10:00', undefined],
])('reads %s in Paris as %s', (text, time) => {
  expect(formatOf('EUR', 'Europe/Paris').readTime(text)).toBe(time);
});

it.each([
  '//example.com/admin',
  '/\\example.com/admin',
  'https://example.com/account',
  '/admin/..//example.com',
  'javascript:1',
  '/api/v1/users',
  '/\t/example.com',
])('does not lead on to %j', (next) => {
  expect(ownPage(next)).toBeUndefined();
});
