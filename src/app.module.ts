import { type DynamicModule, Module } from '@nestjs/common';
import { PermissionsModule } from '#core/access/permissions.module.js';
import { CoreModule, type Foundations } from '#core/core.module.js';
import { AccessModule } from '#core/http/access.module.js';
import { AuditModule } from '#modules/audit/audit.module.js';
import { AuthModule } from '#modules/auth/auth.module.js';
import { CartsModule } from '#modules/carts/carts.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { ContentModule } from '#modules/content/content.module.js';
import { CorrectionsModule } from '#modules/corrections/corrections.module.js';
import { CustomersModule } from '#modules/customers/customers.module.js';
import { HistoryImportsModule } from '#modules/history-imports/history-imports.module.js';
import { InvoicesModule } from '#modules/invoices/invoices.module.js';
import { LiveModule } from '#modules/live/live.module.js';
import { NotificationsModule } from '#modules/notifications/notifications.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { PostsModule } from '#modules/posts/posts.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { ProductFilesModule } from '#modules/product-files/product-files.module.js';
import { ReportsModule } from '#modules/reports/reports.module.js';
import { ReturnsModule } from '#modules/returns/returns.module.js';
import { SetupModule } from '#modules/setup/setup.module.js';
import { ShipmentsModule } from '#modules/shipments/shipments.module.js';
import { StoreModule } from '#modules/store/store.module.js';
import { TasksModule } from '#modules/tasks/tasks.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { WebhooksModule } from '#modules/webhooks/webhooks.module.js';
import { WithdrawalsModule } from '#modules/withdrawals/withdrawals.module.js';
import { PluginApiModule } from '#plugin-api/plugin-api.module.js';
import { WebModule } from '#web/web.module.js';
import type { Config } from './config.js';

/** Their order is the order of the routes in the docs. `tillhouse generate module` adds to it. */
const MODULES = [
  AuthModule,
  CatalogModule,
  CartsModule,
  OrdersModule,
  CorrectionsModule,
  PaymentsModule,
  ShipmentsModule,
  ReturnsModule,
  WithdrawalsModule,
  InvoicesModule,
  PricingModule,
  ProductFilesModule,
  HistoryImportsModule,
  ReportsModule,
  PostsModule,
  ContentModule,
  UsersModule,
  CustomersModule,
  WebhooksModule,
  AuditModule,
  NotificationsModule,
  LiveModule,
  StoreModule,
  SetupModule,
  TasksModule,
];

@Module({ imports: [PermissionsModule, ...MODULES, WebModule, PluginApiModule] })
export class AppModule {
  static on(foundations: Foundations, plugins: Config['plugins'] = []): DynamicModule {
    return { module: AppModule, imports: [CoreModule.on(foundations), AccessModule.checkedBy(AuthModule), ...plugins] };
  }
}
