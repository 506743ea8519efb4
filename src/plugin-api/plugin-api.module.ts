import { Global, Module } from '@nestjs/common';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { CorrectionsModule } from '#modules/corrections/corrections.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { ReturnsModule } from '#modules/returns/returns.module.js';
import { ShipmentsModule } from '#modules/shipments/shipments.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { Mail, MailSender } from './mail.js';
import { OrderRecords } from './order-records.js';
import { Orders } from './orders.js';
import { Products } from './products.js';
import { PurchasesRepository } from './purchases.repository.js';
import { Stock } from './stock.js';
import { Users } from './users.js';

const facades = [Products, Stock, Orders, OrderRecords, Users, Mail];

/** What plugins call in place of the modules' own services, which are free to change. They need not import it. */
@Global()
@Module({
  imports: [
    CatalogModule,
    OrdersModule,
    CorrectionsModule,
    PaymentsModule,
    ShipmentsModule,
    ReturnsModule,
    UsersModule,
    IdempotencyModule,
  ],
  providers: [...facades, PurchasesRepository, MailSender, Mailer],
  exports: facades,
})
export class PluginApiModule {}
