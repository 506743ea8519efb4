import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '../../core/idempotency/idempotency.module.js';
import { CatalogModule } from '../catalog/catalog.module.js';
import { UsersModule } from '../users/users.module.js';
import { CheckoutService } from './checkout.service.js';
import { OrderPrivacyService } from './order-privacy.service.js';
import { Order } from './order.entity.js';
import { OrdersController } from './orders.controller.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';

@Module({
  imports: [CatalogModule, UsersModule, IdempotencyModule, TypeOrmModule.forFeature([Order])],
  controllers: [OrdersController],
  providers: [CheckoutService, OrdersService, OrderPrivacyService, OrdersRepository],
  exports: [OrdersService],
})
export class OrdersModule {}
