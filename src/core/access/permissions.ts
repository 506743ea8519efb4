const OF_EDITORS = {
  'products:read': 'See drafts, archived products and private fields.',
  'products:write': 'Create, edit and delete products, variants, images and categories.',
  'products:import': 'Import products, with their prices and stock, from a file.',
  'products:export': 'Export products to a file.',
  'stock:read': 'See what is on hand and reserved, and the stock ledger.',
  'stock:write': 'Count and adjust stock.',
  'posts:write': 'Write posts, and edit and delete your own.',
  'comments:delete': "Delete anyone's comment.",
};

/** The store's own permissions. None includes another. */
export const PERMISSIONS = {
  ...OF_EDITORS,
  'posts:manage': "See everyone's drafts and, with posts:write, edit and delete everyone's posts.",
  'content:write': "Write the shop's pages, such as its terms, and change its menus.",
  'orders:read': 'See all orders, with their payments, shipments, refunds, returns and disputes.',
  'orders:write': 'Place an order for a customer, correct an order, and add notes to it.',
  'orders:pay': 'Mark an order as paid, or start a payment for a customer.',
  'orders:ship': 'Ship orders, correct their tracking, and complete them.',
  'orders:cancel': "Cancel a customer's order. A paid one also takes orders:refund.",
  'orders:refund': 'Refund orders.',
  'orders:export': 'Export orders to a file.',
  'orders:import': 'Import past orders from a file.',
  'returns:write': 'Open, approve, reject and receive returns. Refunding one also takes orders:refund.',
  'invoices:write': 'Issue an invoice before payment, and reissue one.',
  'invoices:export': "Export a period's invoices and credit notes.",
  'pricing:read': 'See discounts, tax rates and shipping methods.',
  'pricing:write': 'Change discounts, tax rates and shipping methods.',
  'reports:read': 'See the reports on sales, tax, customers and stock.',
  'customers:read': 'See customers and their groups.',
  'customers:write': "Change customers' notes, groups and consent to marketing.",
  'customers:import': 'Import customers from a file, which makes their accounts.',
  'users:read': 'See accounts, roles and invitations.',
  'users:write': 'Create, invite, edit and deactivate users, and give them roles.',
  'roles:write': 'Create, edit and delete roles.',
  'store:write': "See and change the store's settings.",
  'webhooks:write': 'See and change webhooks, and their deliveries.',
  'audit:read': 'Read the audit log.',
  'jobs:write': 'See and retry failed jobs.',
};

/** One of the store's own permissions, or one that a plugin declares with `definePermission`. */
export type Permission = keyof typeof PERMISSIONS | (`${string}:${string}` & {});

/** What the built-in role `editor` holds. `admin` holds every permission, those of plugins too. */
export const EDITOR_PERMISSIONS = Object.keys(OF_EDITORS) as readonly Permission[];

export function isPermission(text: string): text is Permission {
  return /^[a-z][a-z\d-]{0,39}:[a-z][a-z\d-]{0,39}$/.test(text);
}
