import { addressLines } from './address.js';

it.each([
  [{ city: 'Bonn', postalCode: '53111', country: 'DE' }, '53111 Bonn|Germany'],
  [{ city: 'Springfield', region: 'IL', postalCode: '62701', country: 'US' }, 'Springfield, IL 62701|United States'],
  [{ city: 'Springfield', country: 'US' }, 'Springfield|United States'],
  [{ city: 'Leeds', postalCode: 'LS1 4AP', country: 'GB' }, 'Leeds|LS1 4AP|United Kingdom'],
  [{ city: '{region}', country: 'XK' }, '{region}|Kosovo'],
])('writes %j as its country does', (place, lines) => {
  expect(addressLines({ name: 'N', company: 'C', line1: 'L', ...place }).join('|')).toBe(`N|C|L|${lines}`);
});
