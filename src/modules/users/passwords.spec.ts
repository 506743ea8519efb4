import { hashPassword, DUMMY_HASH, verifyPassword } from './passwords.js';

it('checks an unknown account against a hash of the same cost as a real one', async () => {
  const shapeOf = (hash) => hash.split('$').map((part, index) => (index < 4 ? part : part.length));

  expect(shapeOf(DUMMY_HASH)).toEqual(shapeOf(await hashPassword('a password')));
  expect(await verifyPassword(undefined, 'a password')).toBe(false);
});
