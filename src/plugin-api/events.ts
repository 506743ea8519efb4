// Every event of the store. test/package-exports.spec.ts fails when one is missing here.

export {
  ApiKeyCreated,
  ApiKeyRevoked,
  InvitationAccepted,
  InvitationCreated,
  InvitationWithdrawn,
  ProviderLinked,
  ProviderUnlinked,
  RecoveryCodesRenewed,
  ResetRequested,
  SecondFactorTurnedOff,
  SecondFactorTurnedOn,
  SignInEnded,
  SignInFailed,
  VerificationRequested,
} from '#modules/auth/auth.events.js';
export {
  CategoryCreated,
  CategoryDeleted,
  CategoryUpdated,
  PriceListCreated,
  PriceListDeleted,
  PriceListUpdated,
  PricesChanged,
  ProductCreated,
  ProductDeleted,
  ProductUpdated,
  ProductsUpdated,
  StockAdjusted,
  StockLow,
  StockShort,
  SynonymCreated,
  SynonymDeleted,
  SynonymUpdated,
  VariantCreated,
  VariantDeleted,
  VariantUpdated,
} from '#modules/catalog/catalog.events.js';
export { MenuUpdated, PageCreated, PageDeleted, PageUpdated } from '#modules/content/content.events.js';
export { CustomerUpdated, DataDownloaded, MarketingConsentChanged } from '#modules/customers/customers.events.js';
export { CustomersImported, OrdersImported } from '#modules/history-imports/history-imports.events.js';
export { InvoiceIssued } from '#modules/invoices/invoices.events.js';
export {
  OrderCancelled,
  OrderCompleted,
  OrderErased,
  OrderExpired,
  OrderLinkRequested,
  OrderNoteAdded,
  OrderPaid,
  OrderPlaced,
  OrderPlacedByStaff,
  OrderRefunded,
  OrderReopened,
  OrderShipped,
  OrderUpdated,
} from '#modules/orders/orders.events.js';
export {
  DisputeClosed,
  DisputeOpened,
  PaymentFailed,
  PaymentStarted,
  PaymentSucceeded,
  RefundActionRequired,
  RefundCreated,
  RefundFailed,
  RefundSent,
  RefundSucceeded,
} from '#modules/payments/payments.events.js';
export { PostCreated, PostDeleted, PostPublished, PostUpdated } from '#modules/posts/posts.events.js';
export {
  DiscountCreated,
  DiscountDeleted,
  DiscountUpdated,
  PromotionCreated,
  PromotionDeleted,
  PromotionUpdated,
  ShippingMethodCreated,
  ShippingMethodDeleted,
  ShippingMethodUpdated,
  TaxExemptionChanged,
  TaxRateCreated,
  TaxRateDeleted,
  TaxRateUpdated,
} from '#modules/pricing/pricing.events.js';
export { ImagesFetched, ProductsImported } from '#modules/product-files/product-files.events.js';
export { ReturnApproved, ReturnReceived, ReturnRejected, ReturnRequested } from '#modules/returns/returns.events.js';
export { ShipmentCreated, ShipmentUpdated } from '#modules/shipments/shipments.events.js';
export { DemoRemoved, StoreUpdated } from '#modules/store/store.events.js';
export { TaskCompleted } from '#modules/tasks/tasks.events.js';
export {
  CustomerGroupCreated,
  CustomerGroupDeleted,
  CustomerGroupUpdated,
  EmailChangeRequested,
  EmailChanged,
  EmailClaimed,
  EmailVerified,
  PasswordChanged,
  RoleCreated,
  RoleDeleted,
  RoleUpdated,
  UserClosed,
  UserRegistered,
  UserUpdated,
} from '#modules/users/users.events.js';
export { WithdrawalProcessed, WithdrawalReceived } from '#modules/withdrawals/withdrawals.events.js';
