import { Module } from '@nestjs/common';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { AuditModule } from '#modules/audit/audit.module.js';
import { AuthModule } from '#modules/auth/auth.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { ContentModule } from '#modules/content/content.module.js';
import { CustomersModule } from '#modules/customers/customers.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { PostsModule } from '#modules/posts/posts.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { ReportsModule } from '#modules/reports/reports.module.js';
import { StoreModule } from '#modules/store/store.module.js';
import { TasksModule } from '#modules/tasks/tasks.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { WebhooksModule } from '#modules/webhooks/webhooks.module.js';
import { KitModule } from '#web/kit/kit.module.js';
import { CategoryPages } from './category.pages.js';
import { CustomerPages } from './customers/customer.pages.js';
import { GroupPages } from './customers/group.pages.js';
import { DashboardPage } from './dashboard.page.js';
import { AdminImportsModule } from './imports/admin-imports.module.js';
import { LogPages } from './log.pages.js';
import { AdminOrdersModule } from './orders/admin-orders.module.js';
import { PostPages } from './post.pages.js';
import { DiscountFields } from './pricing/discount-fields.js';
import { DiscountPages } from './pricing/discount.pages.js';
import { PriceListPages } from './pricing/price-list.pages.js';
import { RatePages } from './pricing/rate.pages.js';
import { TaxExemptionPage } from './pricing/tax-exemption.page.js';
import { BulkChangePage } from './products/bulk-change.page.js';
import { NewProductPage } from './products/new-product.page.js';
import { ProductListPage } from './products/product-list.page.js';
import { ProductPage } from './products/product.page.js';
import { StockCountPage } from './products/stock-count.page.js';
import { SynonymPages } from './products/synonym.pages.js';
import { VariantPage } from './products/variant.page.js';
import { ReportPages } from './reports/report.pages.js';
import { SalesFigures } from './reports/sales-figures.js';
import { TaxReportPages } from './reports/tax-report.pages.js';
import { RolePages } from './role.pages.js';
import { SearchPage } from './search.page.js';
import { Checklist } from './settings/checklist.js';
import { SetupPage } from './settings/setup.page.js';
import { StorePage } from './settings/store.page.js';
import { TaskPages } from './task.pages.js';
import { UserPages } from './user.pages.js';
import { WebhookPages } from './webhook.pages.js';

/** The back office, under `/admin`. */
@Module({
  imports: [
    KitModule,
    AdminOrdersModule,
    AuditModule,
    AuthModule,
    CatalogModule,
    ContentModule,
    CustomersModule,
    OrdersModule,
    PaymentsModule,
    PostsModule,
    PricingModule,
    AdminImportsModule,
    ReportsModule,
    StoreModule,
    TasksModule,
    UsersModule,
    WebhooksModule,
  ],
  providers: [
    CategoryPages,
    DashboardPage,
    DiscountFields,
    DiscountPages,
    PriceListPages,
    TaxExemptionPage,
    LogPages,
    PostPages,
    ProductListPage,
    ProductPage,
    NewProductPage,
    VariantPage,
    BulkChangePage,
    StockCountPage,
    SynonymPages,
    CustomerPages,
    GroupPages,
    ReportPages,
    SalesFigures,
    TaxReportPages,
    StorePage,
    SetupPage,
    Checklist,
    Mailer,
    RatePages,
    RolePages,
    SearchPage,
    TaskPages,
    UserPages,
    WebhookPages,
  ],
})
export class AdminModule {}
