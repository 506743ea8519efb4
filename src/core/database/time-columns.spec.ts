import { withIsoTimes } from './time-columns.js';

it.each([
  ['2027-03-01T09:30:00', '2027-03-01T09:30:00.000Z'],
  ['2027-03-01T09:30:00.5', '2027-03-01T09:30:00.500Z'],
  ['2027-03-01T09:30:00.05', '2027-03-01T09:30:00.050Z'],
  ['2027-03-01T09:30:00.123999', '2027-03-01T09:30:00.123Z'],
])('writes %s as %s', (stored, written) => {
  expect(withIsoTimes({ createdAt: stored, updatedAt: stored })).toEqual({ createdAt: written, updatedAt: written });
});
