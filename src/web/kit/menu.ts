import { type Access, type Caller, hasAccess } from '#core/access/caller.js';

import type { PageOptions } from './page.js';

interface Entry {
  group: string;
  label: string;
  path: string;
  access: Access;
}

export interface MenuGroup {
  heading: string;
  links: { label: string; url: string; isCurrent: boolean }[];
}

/** The store's own groups, in their order. Any other group comes after them, and before "You". */
const GROUPS = [
  'Account',
  'Security',
  'Store',
  'Catalogue',
  'Customers',
  'Pricing',
  'Online shop',
  'Reports',
  'System',
];

const TO_ACCOUNT: Entry = { group: 'You', label: 'Your account', path: '/account', access: 'user' };
const TO_BACK_OFFICE: Entry = { group: 'Store', label: 'Back office', path: '/admin', access: 'staff' };

const rankOf = (group: string): number =>
  GROUPS.includes(group) ? GROUPS.indexOf(group) : GROUPS.length + Number(group === TO_ACCOUNT.group);
const isWithin = (path: string, parent: string): boolean => `${path}/`.startsWith(`${parent}/`);

/** The menu of the area that `currentPath` is in, with the pages that the caller may open. */
export function menuOf(pages: PageOptions[], currentPath: string, caller: Caller): MenuGroup[] {
  const inBackOffice = isWithin(currentPath, '/admin');
  const declared = pages
    .filter(({ path }) => isWithin(path, inBackOffice ? '/admin' : '/account'))
    .flatMap(({ menu, path, access }) => {
      if (!menu) return [];
      const [group, label, position = Number.MAX_SAFE_INTEGER] = menu;
      return { group, label, position, path, access };
    })
    .sort(
      (a, b) => rankOf(a.group) - rankOf(b.group) || a.position - b.position || a.label.localeCompare(b.label, 'en'),
    );
  const entries: Entry[] = [...declared, inBackOffice ? TO_ACCOUNT : TO_BACK_OFFICE].filter(({ access }) =>
    hasAccess(caller, access),
  );
  // A variant's page has no entry of its own, and marks that of the products.
  const markedPath = currentPath.replace('/admin/variants/', '/admin/products/');
  const [current] = entries
    .filter(({ path }) => isWithin(markedPath, path))
    .sort((a, b) => b.path.length - a.path.length);
  return [...new Set(entries.map(({ group }) => group))].map((heading) => ({
    heading,
    links: entries
      .filter(({ group }) => group === heading)
      .map((entry) => ({ label: entry.label, url: entry.path, isCurrent: entry === current })),
  }));
}
