import { Module } from '@nestjs/common';
import { Mailer } from '../../core/mail/mailer.js';
import { AuthModule } from '../auth/auth.module.js';
import { CatalogModule } from '../catalog/catalog.module.js';
import { OrdersModule } from '../orders/orders.module.js';
import { PaymentsModule } from '../payments/payments.module.js';
import { ReturnsModule } from '../returns/returns.module.js';
import { ShipmentsModule } from '../shipments/shipments.module.js';
import { UsersModule } from '../users/users.module.js';
import { AccountMailsService } from './account-mails.service.js';
import { OrderMailsService } from './order-mails.service.js';
import { StaffMailsService } from './staff-mails.service.js';

@Module({
  imports: [UsersModule, AuthModule, CatalogModule, OrdersModule, PaymentsModule, ShipmentsModule, ReturnsModule],
  providers: [AccountMailsService, OrderMailsService, StaffMailsService, Mailer],
})
export class NotificationsModule {}
