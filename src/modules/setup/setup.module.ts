import { Module } from '@nestjs/common';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { DemoService } from './demo.service.js';
import { SetupRepository } from './setup.repository.js';
import { SetupService } from './setup.service.js';

@Module({
  imports: [UsersModule, CatalogModule, OrdersModule, PaymentsModule],
  providers: [SetupService, DemoService, SetupRepository],
})
export class SetupModule {}
