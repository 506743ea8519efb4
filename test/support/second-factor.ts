import { createHmac } from 'node:crypto';
import { ok } from './client.js';
import { PASSWORD } from './store.js';

/** RFC 6238 written out, so that the store's library is checked against something other than itself. */
export function totp(secret, step = Math.floor(Date.now() / 30_000)) {
  const bits = [...secret].map((letter) =>
    'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0'),
  );
  const key = Buffer.from(
    bits
      .join('')
      .match(/.{8}/g)
      .map((byte) => parseInt(byte, 2)),
  );
  const digest = createHmac('sha1', key).update(step.toString(16).padStart(16, '0'), 'hex').digest();
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

/** Turns a verified user's second factor on. `used` is the code that did it, and `next` one that will be taken. */
export async function enableSecondFactor(client) {
  const setup = await ok(client.post('/auth/second-factor/setup', { password: PASSWORD }));
  const step = Math.floor(Date.now() / 30_000);
  const [used, next] = [totp(setup.secret, step), totp(setup.secret, step + 1)];
  return { ...setup, used, next, ...(await ok(client.post('/auth/second-factor/enable', { code: used }))) };
}
