import { fileURLToPath } from 'node:url';
import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import express, { type NextFunction, type Request, type Response } from 'express';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { AuditModule } from '#modules/audit/audit.module.js';
import { AuthModule } from '#modules/auth/auth.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { PostsModule } from '#modules/posts/posts.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { ProductFilesModule } from '#modules/product-files/product-files.module.js';
import { ReportsModule } from '#modules/reports/reports.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { WebhooksModule } from '#modules/webhooks/webhooks.module.js';
import { AccessPages } from '#web/account/access.pages.js';
import { LinkPages } from '#web/account/link.pages.js';
import { OwnOrderPages } from '#web/account/own-order.pages.js';
import { ProfilePages } from '#web/account/profile.pages.js';
import { ProviderButtons } from '#web/account/provider-buttons.js';
import { ProviderPages } from '#web/account/provider.pages.js';
import { SecondFactorPages } from '#web/account/second-factor.pages.js';
import { SignInRedirects } from '#web/account/sign-in-redirects.js';
import { SignInPages } from '#web/account/sign-in.pages.js';
import { CategoryPages } from '#web/admin/category.pages.js';
import { DashboardPage } from '#web/admin/dashboard.page.js';
import { DiscountPages } from '#web/admin/discount.pages.js';
import { ImportPages } from '#web/admin/import.pages.js';
import { LogPages } from '#web/admin/log.pages.js';
import { OrderListPages } from '#web/admin/order-list.pages.js';
import { OrderPage } from '#web/admin/order.page.js';
import { PostPages } from '#web/admin/post.pages.js';
import { ProductListPages } from '#web/admin/product-list.pages.js';
import { ProductPage } from '#web/admin/product.page.js';
import { RatePages } from '#web/admin/rate.pages.js';
import { UserPages } from '#web/admin/user.pages.js';
import { VariantPage } from '#web/admin/variant.page.js';
import { WebhookPages } from '#web/admin/webhook.pages.js';
import { Cookies } from '#web/kit/cookies.js';
import { PageRouter } from '#web/kit/page-router.js';
import { VisitCookies } from '#web/kit/visit-cookies.js';
import { HomePage } from './home.page.js';

@Module({
  imports: [
    ...[DiscoveryModule, IdempotencyModule, AuthModule, UsersModule, CatalogModule, ProductFilesModule, PricingModule],
    ...[OrdersModule, PaymentsModule, ReportsModule, PostsModule, WebhooksModule, AuditModule],
  ],
  providers: [
    ...[PageRouter, VisitCookies, Cookies, HomePage],
    ...[SignInPages, ProviderPages, LinkPages, ProfilePages, SecondFactorPages, AccessPages, OwnOrderPages],
    ...[SignInRedirects, ProviderButtons],
    ...[
      DashboardPage,
      OrderListPages,
      OrderPage,
      ProductListPages,
      ProductPage,
      VariantPage,
      CategoryPages,
      ImportPages,
    ],
    ...[DiscountPages, RatePages, PostPages, UserPages, WebhookPages, LogPages],
  ],
})
export class WebModule {}

/** Serves the pages at every path that is not the API's. */
export function mountPages(app: NestExpressApplication): void {
  const assets = express.static(fileURLToPath(new URL('assets', import.meta.url)), { index: false, redirect: false });
  const pages = express.Router().use('/assets', assets).use(app.get(PageRouter).router());
  app.use((request: Request, response: Response, next: NextFunction) => {
    if (/^\/(api\/|health|metrics|docs|openapi\.json)/.test(request.url)) next();
    else void pages(request, response, next);
  });
}
