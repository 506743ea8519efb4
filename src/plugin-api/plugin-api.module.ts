import { Global, Module } from '@nestjs/common';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { Mail, MailSender } from './mail.js';
import { Orders } from './orders.js';
import { Products } from './products.js';
import { PurchasesRepository } from './purchases.repository.js';
import { Stock } from './stock.js';
import { Users } from './users.js';

const facades = [Products, Stock, Orders, Users, Mail];

/** What plugins call in place of the modules' own services, which are free to change. They need not import it. */
@Global()
@Module({
  imports: [CatalogModule, OrdersModule, UsersModule],
  providers: [...facades, PurchasesRepository, MailSender, Mailer],
  exports: facades,
})
export class PluginApiModule {}
