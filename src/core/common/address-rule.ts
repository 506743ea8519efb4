import { lookup } from 'node:dns';
import type { LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');

/** Whether an IP address is on the public internet. Every special range is refused, and so is IPv4 wrapped in IPv6. */
export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  return address.range() === 'unicast' && (address instanceof ipaddr.IPv4 || address.match(GLOBAL_IPV6));
}

/** The IP address in a URL, which is connected to without a lookup. */
export function literalAddress(url: URL): string | undefined {
  return [url.hostname.replace(/^\[|\]$/g, '')].find((host) => ipaddr.isValid(host));
}

export class PrivateAddress extends Error {
  constructor() {
    super('The address is private, and WEBHOOKS_ALLOW_PRIVATE is not set.');
  }
}

/** Whether a URL names a private IP address. A host's name is checked by `publicLookup`. */
export function hasPrivateAddress(url: URL): boolean {
  const literal = literalAddress(url);
  return literal !== undefined && !isPublicAddress(literal);
}

/** Checks the resolved addresses that the socket will use, which defeats DNS rebinding. */
export const publicLookup: LookupFunction = (host, options, done) => {
  lookup(host, options, (error, found, family) => {
    const addresses = error ? [] : typeof found === 'string' ? [found] : found.map(({ address }) => address);
    done(error ?? (addresses.every(isPublicAddress) ? null : new PrivateAddress()), found, family);
  });
};
