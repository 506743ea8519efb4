import { type Caller, hasRole, type Role } from '#core/access/caller.js';
import { type Html, html } from '#core/common/html.js';

type Entry = [label: string, path: string, role: Role];

const BACK_OFFICE: Record<string, Entry[]> = {
  Store: [
    ['Dashboard', '/admin', 'editor'],
    ['Orders', '/admin/orders', 'admin'],
  ],
  Catalogue: [
    ['Products', '/admin/products', 'editor'],
    ['Categories', '/admin/categories', 'editor'],
    ['Import and export', '/admin/imports', 'editor'],
    ['Posts', '/admin/posts', 'editor'],
  ],
  Pricing: [
    ['Discounts', '/admin/discounts', 'admin'],
    ['Tax rates', '/admin/tax-rates', 'admin'],
    ['Shipping', '/admin/shipping-methods', 'admin'],
  ],
  System: [
    ['Users', '/admin/users', 'admin'],
    ['Webhooks', '/admin/webhooks', 'admin'],
    ['Failed jobs', '/admin/jobs', 'admin'],
    ['Audit log', '/admin/audit-log', 'admin'],
  ],
  You: [['Your account', '/account', 'user']],
};

const ACCOUNT: Record<string, Entry[]> = {
  Account: [
    ['Profile', '/account', 'user'],
    ['Orders', '/account/orders', 'user'],
    ['Password', '/account/password', 'user'],
    ['Second factor', '/account/second-factor', 'user'],
    ['Sign-ins', '/account/sign-ins', 'user'],
    ['API keys', '/account/api-keys', 'user'],
  ],
  Store: [['Back office', '/admin', 'editor']],
};

/** The links of the area that `path` lies in, as far as the caller may follow them. */
export function menu(path: string, caller: Caller): Html[] {
  const groups = Object.entries(path.startsWith('/admin') ? BACK_OFFICE : ACCOUNT);
  const place = `${path.replace('/variants/', '/products/')}/`;
  const current = groups.flatMap(([, entries]) => entries).findLast(([, href]) => place.startsWith(`${href}/`));
  return groups.flatMap(([heading, entries]) => {
    const links = entries
      .filter(([, , role]) => hasRole(caller, role))
      .map(
        (entry) =>
          html`<li><a href="${entry[1]}" ${entry === current && html`aria-current="page"`}>${entry[0]}</a></li>`,
      );
    return links.length === 0
      ? []
      : html`<p class="group">${heading}</p>
          <ul>
            ${links}
          </ul>`;
  });
}
