import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { AuthModule } from '#modules/auth/auth.module.js';
import { CartsModule } from '#modules/carts/carts.module.js';
import { ContentModule } from '#modules/content/content.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { ProductFilesModule } from '#modules/product-files/product-files.module.js';
import { Cookies } from './cookies.js';
import { CustomFieldCards } from './custom-field-cards.js';
import { DeclaredPages } from './declared-pages.js';
import { PageRouter } from './page-router.js';
import { PageSender } from './page-sender.js';
import { Panels } from './panels.js';
import { AddressForms } from './theme/address-forms.js';
import { OldAddresses } from './theme/old-addresses.js';
import { ShopLayout } from './theme/shop-layout.js';
import { Slots } from './theme/slots.js';
import { VisitCarts } from './theme/visit-carts.js';
import { VisitCookies } from './visit-cookies.js';

const shared = [Panels, CustomFieldCards, ShopLayout, Slots, VisitCarts, AddressForms];

/** Serves every `@WebPage`, `@WebPanel` and `@ThemeSlot` of the application, in whichever module it is declared. */
@Module({
  imports: [
    AuthModule,
    CartsModule,
    ContentModule,
    PricingModule,
    ProductFilesModule,
    DiscoveryModule,
    IdempotencyModule,
  ],
  providers: [...shared, DeclaredPages, PageRouter, PageSender, OldAddresses, VisitCookies, Cookies],
  exports: shared,
})
export class KitModule {}
