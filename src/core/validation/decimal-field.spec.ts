import { DecimalField } from './decimal-field.js';
import { validate } from './validate.js';

class Parcel {
  @DecimalField()
  weight: number;
}

it.each([0, -0.000_001, 1.1, 999_999_999.999_999])('takes %d', (weight) => {
  expect(validate(Parcel, { weight }).weight).toBe(weight);
});

it.each([
  [1e-7, 'at most six decimals'],
  [0.1 + 0.2, 'at most six decimals'],
  [1e9, 'must not be greater'],
  [-1e21, 'must not be less'],
  ['1.5', 'must be a number'],
])('refuses %j', (weight, cause) => {
  expect(() => validate(Parcel, { weight })).toThrow(cause);
});
