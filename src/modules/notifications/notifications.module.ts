import { Module } from '@nestjs/common';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { AuthModule } from '#modules/auth/auth.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { InvoicesModule } from '#modules/invoices/invoices.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { ReturnsModule } from '#modules/returns/returns.module.js';
import { ShipmentsModule } from '#modules/shipments/shipments.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { WithdrawalsModule } from '#modules/withdrawals/withdrawals.module.js';
import { AccountMailsService } from './account-mails.service.js';
import { NewOrderMailsService } from './new-order-mails.service.js';
import { OrderMailsService } from './order-mails.service.js';
import { StaffMailsService } from './staff-mails.service.js';

@Module({
  imports: [
    UsersModule,
    AuthModule,
    CatalogModule,
    OrdersModule,
    PaymentsModule,
    ShipmentsModule,
    ReturnsModule,
    WithdrawalsModule,
    InvoicesModule,
  ],
  providers: [NewOrderMailsService, AccountMailsService, OrderMailsService, StaffMailsService, Mailer],
})
export class NotificationsModule {}
