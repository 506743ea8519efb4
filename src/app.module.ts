import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { AccessModule } from './core/access/access.module.js';
import { CoreModule, type Foundations } from './core/core.module.js';
import { AuditModule } from './modules/audit/audit.module.js';
import { AuthModule } from './modules/auth/auth.module.js';
import { CatalogModule } from './modules/catalog/catalog.module.js';
import { NotificationsModule } from './modules/notifications/notifications.module.js';
import { OrdersModule } from './modules/orders/orders.module.js';
import { ProductFilesModule } from './modules/product-files/product-files.module.js';
import { ReportsModule } from './modules/reports/reports.module.js';
import { SetupModule } from './modules/setup/setup.module.js';
import { UsersModule } from './modules/users/users.module.js';

/** Add a new module here. Their order is the order of the routes in the docs. */
@Module({
  imports: [
    AuthModule,
    CatalogModule,
    OrdersModule,
    ProductFilesModule,
    ReportsModule,
    UsersModule,
    AuditModule,
    NotificationsModule,
    SetupModule,
  ],
})
export class AppModule {
  static on(foundations: Foundations, more: Type[] = []): DynamicModule {
    return { module: AppModule, imports: [CoreModule.on(foundations), AccessModule.checkedBy(AuthModule), ...more] };
  }
}
