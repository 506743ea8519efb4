import { Module } from '@nestjs/common';
import { AuditModule } from '#modules/audit/audit.module.js';
import { AuthModule } from '#modules/auth/auth.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PostsModule } from '#modules/posts/posts.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { ReportsModule } from '#modules/reports/reports.module.js';
import { StoreModule } from '#modules/store/store.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { WebhooksModule } from '#modules/webhooks/webhooks.module.js';
import { KitModule } from '#web/kit/kit.module.js';
import { CategoryPages } from './category.pages.js';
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
import { ProductListPages } from './product-list.pages.js';
import { ProductPage } from './product.page.js';
import { RolePages } from './role.pages.js';
import { StorePage } from './store.page.js';
import { TaxReportPages } from './tax-report.pages.js';
import { UserPages } from './user.pages.js';
import { VariantPage } from './variant.page.js';
import { WebhookPages } from './webhook.pages.js';

/** The back office, under `/admin`. */
@Module({
  imports: [
    KitModule,
    AdminOrdersModule,
    AuditModule,
    AuthModule,
    CatalogModule,
    OrdersModule,
    PostsModule,
    PricingModule,
    AdminImportsModule,
    ReportsModule,
    StoreModule,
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
    ProductListPages,
    ProductPage,
    RatePages,
    StorePage,
    TaxReportPages,
    RolePages,
    UserPages,
    VariantPage,
    WebhookPages,
  ],
})
export class AdminModule {}
