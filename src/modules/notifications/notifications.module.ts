import { Module } from '@nestjs/common';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { AuthModule } from '#modules/auth/auth.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { AccountMailsService } from './account-mails.service.js';
import { OrderMailsService } from './order-mails.service.js';

@Module({
  imports: [UsersModule, AuthModule, OrdersModule, PaymentsModule],
  providers: [AccountMailsService, OrderMailsService, Mailer],
})
export class NotificationsModule {}
