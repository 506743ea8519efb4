import { formatMoney } from './money.js';

it.each([
  [1999, 'USD', '19.99 USD'],
  [-5, 'EUR', '-0.05 EUR'],
  [1999, 'JPY', '1999 JPY'],
  [1999, 'IQD', '1.999 IQD'],
  [999_999_999_999, 'HUF', '9999999999.99 HUF'],
])('writes %i %s as %s', (amount, currency, text) => {
  expect(formatMoney(amount, currency)).toBe(text);
});
