// The package's promise to the projects that build on it. docs/extending.md lists these; add to them sparingly.
export { type Caller, CurrentCaller } from '#core/access/caller.js';
export { loadSettings } from '#core/config/load-settings.js';
export { Settings, SettingsError } from '#core/config/settings.js';
export { UnitOfWork } from '#core/database/unit-of-work.js';
export { found } from '#core/common/common.errors.js';
export { defineError } from '#core/common/domain-error.js';
export { defineEvent, type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
export { Events } from '#core/messaging/events/events.js';
export { Endpoint } from '#core/http/endpoint.decorator.js';
export { IdParam } from '#core/http/params.js';
export { pageOfEntities } from '#core/database/paging/page-of-entities.js';
export { type Page, PageOf, PageQuery } from '#core/database/paging/page.dto.js';
export {
  BooleanField,
  EnumField,
  IdField,
  IntegerField,
  MoneyField,
  TextField,
  TimeField,
} from '#core/validation/fields.js';
export { type Config, defineConfig } from './config.js';
export { type AppOptions, createApp } from './create-app.js';
export {
  OrderCancelled,
  OrderCompleted,
  OrderExpired,
  OrderPaid,
  OrderPlaced,
  OrderRefunded,
  OrderShipped,
} from '#modules/orders/orders.events.js';
export { UserClosed, UserRegistered } from '#modules/users/users.events.js';
export { backUp } from '#operations/back-up.js';
export { restore, type RestoreOptions } from '#operations/restore.js';
