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
