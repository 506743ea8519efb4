import { isPublicAddress, literalAddress } from './address-rule.js';

it.each(
  `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.255.0.9 169.254.1.1 172.16.0.1 172.31.255.255 192.168.0.1 198.18.0.1 224.0.0.1
  255.255.255.255 :: ::1 fc00::1 fd12::1 fe80::1 fec0::1 ff02::1 ::ffff:10.0.0.1 ::ffff:7f00:1 64:ff9b::a00:1 2002:a00:1:: nonsense`.split(
    /\s+/,
  ),
)('refuses %s', (address) => {
  expect(isPublicAddress(address)).toBe(false);
});

it.each(['11.0.0.1', '172.32.0.1', '2600::1', '::ffff:11.0.0.1'])('allows %s', (address) => {
  expect(isPublicAddress(address)).toBe(true);
});

it.each([
  ['http://2130706433/', '127.0.0.1'],
  ['http://0x7f.1/', '127.0.0.1'],
  ['http://[::1]:80/', '::1'],
  ['http://10.0.0.1.example.com/', undefined],
])('finds in %s the address %s', (url, address) => {
  expect(literalAddress(new URL(url))).toBe(address);
});
