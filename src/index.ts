// The package's promise to the projects that build on it. docs/plugins.md explains these; add to them sparingly.
export { type Caller, CurrentCaller, hasPermission } from '#core/access/caller.js';
export { definePermission } from '#core/access/permission-registry.js';
export type { Permission } from '#core/access/permissions.js';
export { loadSettings } from '#core/config/load-settings.js';
export { Settings, SettingsError } from '#core/config/settings.js';
export { UnitOfWork } from '#core/database/unit-of-work.js';
export { found, NotFound } from '#core/common/common.errors.js';
export { defineError } from '#core/common/domain-error.js';
export { defineEvent, type DomainEvent, Subscribe, SubscribeToAll } from '#core/messaging/events/event.js';
export { Events } from '#core/messaging/events/events.js';
export { defineJob, Handle, Scheduled } from '#core/messaging/jobs/job.js';
export { Jobs } from '#core/messaging/jobs/jobs.js';
export type { MailContent } from '#core/messaging/mail/layout.js';
export { CustomFields, customFieldsOf } from '#core/validation/custom-fields/custom-field.js';
export { Endpoint } from '#core/http/endpoint.decorator.js';
export { IdParam } from '#core/http/params.js';
export { ListQuery } from '#core/database/paging/list-query.dto.js';
export { pageOfEntities } from '#core/database/paging/page-of-entities.js';
export { type Page, PageOf, PageQuery } from '#core/database/paging/page.dto.js';
export { Pager } from '#core/database/paging/pager.js';
export { nameEnum } from '#core/validation/enums.js';
export {
  BooleanField,
  EnumField,
  IdField,
  IntegerField,
  MoneyField,
  ProseField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
export { type Config, defineConfig } from './config.js';
export { type AppOptions, createApp } from './create-app.js';
export { InsufficientStock, StockNotTracked } from '#modules/catalog/catalog.errors.js';
export { AccountClosed } from '#modules/users/users.errors.js';
export { OrderEntity, ProductEntity, UserEntity, VariantEntity } from '#plugin-api/entities.js';
export * from '#plugin-api/events.js';
export { Mail } from '#plugin-api/mail.js';
export {
  type Dispute,
  OrderRecords,
  type Payment,
  type Refund,
  type Return,
  type Shipment,
} from '#plugin-api/order-records.js';
export { type Order, Orders } from '#plugin-api/orders.js';
export { type Product, Products, type Variant } from '#plugin-api/products.js';
export { Stock } from '#plugin-api/stock.js';
export { type User, Users } from '#plugin-api/users.js';
export { backUp } from '#operations/back-up.js';
export { restore, type RestoreOptions } from '#operations/restore.js';

// Refusing and changing orders: docs/plugins.md.
export { OrderCheck, type OrderOccasion } from '#modules/orders/checkout/order-check.js';
export { InvalidTransition } from '#modules/orders/orders.errors.js';
export { RefundTooLarge } from '#modules/payments/payments.errors.js';

// Payment providers: docs/payment-providers.md.
export { InvalidSignature, PaymentRefused } from '#modules/payments/payments.errors.js';
export {
  type DisputeUpdate,
  PaymentMethod,
  type PaymentProvider,
  type PaymentUpdate,
  type ProviderNotice,
  type ProviderOrder,
  type ProviderPayment,
  type ProviderRefund,
  type RefundUpdate,
  type WebhookRequest,
} from '#modules/payments/providers/payment-provider.js';

// Shipping and tax: docs/pricing-sources.md.
export {
  type CartFacts,
  type ShippingOffer,
  ShippingSource,
  type TaxRates,
  TaxSource,
} from '#modules/pricing/sources/source.js';

// Pages and panels: docs/pages.md.
export { type Html, html } from '#core/common/html.js';
export { editorView } from '#web/kit/editor.js';
export type { Field as FormField } from '#web/kit/field.js';
export type { Form } from '#web/kit/form.js';
export { type PageRedirect, type ThemePage, type View, WebPage } from '#web/kit/page.js';
export { WebPanel } from '#web/kit/panels.js';
export { ThemeSlot } from '#web/kit/theme/slots.js';
export type { Visit } from '#web/kit/visit.js';
export { badge, button, card, choiceFilter, link, listing, table } from '#web/kit/widgets.js';

// What generated modules are made of: docs/generator.md.
export { fault, invalid } from '#core/common/common.errors.js';
export { DECIMAL_COLUMN } from '#core/database/decimal-column.js';
export { assertVersion, Editable, type ExpectedVersions, FOR_EDIT } from '#core/database/editable.entity.js';
export { StatusFilterField } from '#core/database/paging/list-query.dto.js';
export { allItems, mapPage } from '#core/database/paging/page.dto.js';
export { onConstraint, onStillReferenced } from '#core/database/sql-errors.js';
export { containing } from '#core/database/sql.js';
export { EditableDto } from '#core/http/editable.dto.js';
export { IfMatch } from '#core/http/params.js';
export { DateField } from '#core/validation/date-fields.js';
export { DecimalField } from '#core/validation/decimal-field.js';
export { ChangesOf, CurrencyField, RawTextField } from '#core/validation/fields.js';
export { PersonalData } from '#modules/users/personal-data.js';

// Import formats: docs/import-formats.md.
export type { FileRow } from '#modules/product-files/platforms/file-row.js';
export {
  type FileProduct,
  type FileStart,
  type FileVariant,
  ImportFormat,
  type ProductReader,
} from '#modules/product-files/platforms/import-format.js';
