import { Module } from '@nestjs/common';
import { AuthModule } from '#modules/auth/auth.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { CustomersModule } from '#modules/customers/customers.module.js';
import { InvoicesModule } from '#modules/invoices/invoices.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { ReturnsModule } from '#modules/returns/returns.module.js';
import { ShipmentsModule } from '#modules/shipments/shipments.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { KitModule } from '#web/kit/kit.module.js';
import { AccessPages } from './access.pages.js';
import { AddressPages } from './address.pages.js';
import { FindOrderPage } from './find-order.page.js';
import { LinkPages } from './link.pages.js';
import { OwnInvoicePages } from './own-invoice.pages.js';
import { OwnOrderForms } from './own-order-forms.js';
import { OwnOrderPages } from './own-order.pages.js';
import { ProfilePages } from './profile.pages.js';
import { ProviderButtons } from './provider-buttons.js';
import { ProviderPages } from './provider.pages.js';
import { SecondFactorPages } from './second-factor.pages.js';
import { SignInRedirects } from './sign-in-redirects.js';
import { SignInPages } from './sign-in.pages.js';

/** The pages under `/account`. */
@Module({
  imports: [
    AuthModule,
    CatalogModule,
    CatalogModule,
    CustomersModule,
    InvoicesModule,
    KitModule,
    OrdersModule,
    PaymentsModule,
    ReturnsModule,
    ShipmentsModule,
    UsersModule,
  ],
  providers: [
    AccessPages,
    AddressPages,
    FindOrderPage,
    LinkPages,
    OwnInvoicePages,
    OwnOrderForms,
    OwnOrderPages,
    ProfilePages,
    ProviderButtons,
    ProviderPages,
    SecondFactorPages,
    SignInPages,
    SignInRedirects,
  ],
})
export class AccountModule {}
