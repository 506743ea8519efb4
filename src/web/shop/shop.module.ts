import { Module } from '@nestjs/common';
import { CartsModule } from '#modules/carts/carts.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { ContentModule } from '#modules/content/content.module.js';
import { CustomersModule } from '#modules/customers/customers.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { PostsModule } from '#modules/posts/posts.module.js';
import { WithdrawalsModule } from '#modules/withdrawals/withdrawals.module.js';
import { KitModule } from '#web/kit/kit.module.js';
import { BlogPages } from './blog.pages.js';
import { CartPage } from './checkout/cart.page.js';
import { CheckoutForm } from './checkout/checkout-form.js';
import { CheckoutPage } from './checkout/checkout.page.js';
import { ContentPages } from './content.pages.js';
import { MerchantFeedPage } from './crawlers/merchant-feed.page.js';
import { SitemapPages } from './crawlers/sitemap.pages.js';
import { HomePage } from './home.page.js';
import { ListingPages } from './products/listing.pages.js';
import { ProductPage } from './products/product.page.js';
import { WithdrawalPage } from './withdrawal.page.js';

/** The storefront. It asks the services only for what the API gives a guest or a customer. */
@Module({
  imports: [
    KitModule,
    CartsModule,
    CatalogModule,
    ContentModule,
    CustomersModule,
    PaymentsModule,
    PostsModule,
    WithdrawalsModule,
  ],
  providers: [
    HomePage,
    ListingPages,
    ProductPage,
    CartPage,
    CheckoutPage,
    CheckoutForm,
    BlogPages,
    ContentPages,
    WithdrawalPage,
    SitemapPages,
    MerchantFeedPage,
  ],
})
export class ShopModule {}
