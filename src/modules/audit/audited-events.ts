import type { Changes, EventKind } from '#core/messaging/events/event.js';
import * as auth from '#modules/auth/auth.events.js';
import * as catalog from '#modules/catalog/catalog.events.js';
import * as content from '#modules/content/content.events.js';
import { CustomerUpdated, DataDownloaded, MarketingConsentChanged } from '#modules/customers/customers.events.js';
import { CustomersImported, OrdersImported } from '#modules/history-imports/history-imports.events.js';
import { InvoiceIssued } from '#modules/invoices/invoices.events.js';
import * as orders from '#modules/orders/orders.events.js';
import * as payments from '#modules/payments/payments.events.js';
import * as pricing from '#modules/pricing/pricing.events.js';
import { ImagesFetched, ProductsImported } from '#modules/product-files/product-files.events.js';
import * as returns from '#modules/returns/returns.events.js';
import * as shipments from '#modules/shipments/shipments.events.js';
import { DemoRemoved, StoreUpdated } from '#modules/store/store.events.js';
import * as users from '#modules/users/users.events.js';

import { WithdrawalProcessed } from '#modules/withdrawals/withdrawals.events.js';

/** The part of an event's data that is logged. Entries can never be erased, so keep names and addresses out of it. */
export interface Audited {
  id: string | null;
  changes?: Changes;
  details?: Record<string, unknown>;
}

export const AUDITED_EVENTS: EventKind<Audited>[] = [
  ...[users.UserRegistered, users.UserUpdated, users.UserClosed, users.PasswordChanged, users.EmailChanged],
  ...[users.EmailClaimed, users.RoleCreated, users.RoleUpdated, users.RoleDeleted],
  ...[users.CustomerGroupCreated, users.CustomerGroupUpdated, users.CustomerGroupDeleted],
  ...[CustomerUpdated, MarketingConsentChanged, DataDownloaded],
  ...[auth.InvitationCreated, auth.InvitationWithdrawn, auth.InvitationAccepted],
  ...[auth.SecondFactorTurnedOn, auth.SecondFactorTurnedOff, auth.RecoveryCodesRenewed],
  ...[auth.SignInFailed, auth.ApiKeyCreated, auth.ApiKeyRevoked, auth.ProviderLinked, auth.ProviderUnlinked],
  ...[catalog.ProductCreated, catalog.ProductUpdated, catalog.ProductDeleted, ProductsImported],
  ...[ImagesFetched, CustomersImported, OrdersImported],
  ...[catalog.ProductsUpdated, catalog.SynonymCreated, catalog.SynonymUpdated, catalog.SynonymDeleted],
  ...[catalog.VariantCreated, catalog.VariantUpdated, catalog.VariantDeleted, catalog.StockAdjusted],
  ...[orders.OrderPaid, orders.OrderShipped, orders.OrderCompleted, orders.OrderCancelled],
  ...[orders.OrderReopened, orders.OrderUpdated, orders.OrderNoteAdded, orders.OrderPlacedByStaff],
  ...[...Object.values(shipments), ...Object.values(returns), WithdrawalProcessed, ...Object.values(content)],
  ...[orders.OrderExpired, orders.OrderRefunded, ...Object.values(pricing)],
  ...[payments.RefundCreated, payments.RefundSucceeded, payments.RefundFailed, payments.RefundActionRequired],
  ...[payments.RefundSent, payments.DisputeOpened, payments.DisputeClosed],
  ...[
    InvoiceIssued,
    StoreUpdated,
    DemoRemoved,
    catalog.PriceListCreated,
    catalog.PriceListUpdated,
    catalog.PriceListDeleted,
  ],
];
