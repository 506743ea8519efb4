import type { OpenAPIObject } from '@nestjs/swagger';
import type { Operation } from './refinements.js';

/** In the order of /docs: buying first, then a customer's account, then running the store. */
const TAGS = {
  Products: 'Search and read the catalogue. Editors also write it here.',
  Categories: 'The groups that a storefront builds its menu from.',
  Search: 'Facets and suggestions for shoppers. For staff, synonyms and the searches that found nothing.',
  Variants: 'The sizes and colours of a product, each with its price. An order names variants.',
  Images: "A product's pictures, and their files.",
  Carts: "A shopper's stored cart, from the first item to the checkout.",
  Orders: 'Price a cart, place the order as a guest or a customer, and follow it.',
  Payments: 'Pay for an order, on the page of a provider or by transfer.',
  Shipments: "An order's parcels, each with its tracking.",
  Returns: 'A customer asks to send units back, and staff approve and receive them.',
  Withdrawals: "A buyer's statement that they withdraw from the contract, which cancels the order or opens a return.",
  Invoices: 'Invoices and credit notes, as Factur-X PDF and as XML.',
  'Sign-in': 'Register, sign in and out, and refresh tokens.',
  Users: 'Your own profile, addresses and data, and for staff every account.',
  'Reset and verification': 'Links by mail that reset a password, or confirm an address.',
  Providers: 'Sign in with Google, GitHub or OpenID Connect.',
  'Second factor': 'Protect an account with an authenticator app.',
  Blog: 'Posts, their tags and comments, and the feed.',
  'Pages and menus': "The shop's own pages, such as its terms, and the links of its header and footer.",
  Store: "The shop's name, logo, currency and rules.",
  Refunds: 'Pay back an order, or a part of it.',
  Disputes: 'Payments that customers have asked their banks to take back.',
  Stock: "Count and adjust a variant's stock, and read what is on hand, reserved and for sale.",
  Discounts: 'The codes that customers enter at checkout.',
  Promotions: 'Discounts that need no code.',
  'Price lists': "Sales, prices for a customer group and quantity breaks, and a variant's earlier prices.",
  'Shipping methods': 'What shipping costs, and where the store ships to. A quote shows those on offer.',
  'Tax rates': 'Tax by country, region and class of product.',
  'Import and export': 'Products from and to CSV or Excel, and orders to CSV.',
  Reports: 'Revenue, best sellers, top customers, low stock and tax.',
  Customers: 'Everyone who has bought or registered, with their groups, notes and consent to marketing.',
  Roles: 'Named sets of permissions for staff.',
  Invitations: 'Ask someone by mail to join the staff.',
  'API keys': 'Credentials for a server, in place of a sign-in.',
  'Webhook endpoints': 'Have changes sent to your server, and inspect the deliveries.',
  'Audit log': 'Who changed what, and when.',
  Jobs: 'Background jobs that have failed, to inspect and retry.',
  Health: 'Probes for a load balancer or an orchestrator.',
  Tasks: "Each user's own to-do list. It is the worked example of a generated module.",
};

/** The tags in use. Those of a plugin or a generated module come last. */
export function tagsOf({ paths }: OpenAPIObject): NonNullable<OpenAPIObject['tags']> {
  const operations = Object.values(paths).flatMap((item) => Object.values(item as Record<string, Operation>));
  const used = new Set(operations.flatMap(({ tags = [] }) => tags));
  return [
    ...Object.entries(TAGS).flatMap(([name, description]) => (used.delete(name) ? { name, description } : [])),
    ...[...used].map((name) => ({ name, description: `${name}, which this store adds to Tillhouse.` })),
  ];
}
