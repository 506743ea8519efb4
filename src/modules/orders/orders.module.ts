import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { CheckoutController } from './checkout/checkout.controller.js';
import { CheckoutRepository } from './checkout/checkout.repository.js';
import { CheckoutService } from './checkout/checkout.service.js';
import { PastOrdersService } from './checkout/past-orders.service.js';
import { AdoptionService } from './guests/adoption.service.js';
import { OrderTokens } from './guests/order-tokens.js';
import { OrderExportController } from './order-export.controller.js';
import { OrderPrivacyService } from './order-privacy.service.js';
import { OrderStepsService } from './order-steps.service.js';
import { Order } from './order.entity.js';
import { OrdersController } from './orders.controller.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';

const services = [CheckoutService, OrdersService, OrderStepsService, OrderTokens, PastOrdersService];

@Module({
  imports: [CatalogModule, PricingModule, UsersModule, IdempotencyModule, TypeOrmModule.forFeature([Order])],
  controllers: [CheckoutController, OrdersController, OrderExportController],
  providers: [...services, AdoptionService, OrderPrivacyService, OrdersRepository, CheckoutRepository],
  exports: services,
})
export class OrdersModule {}
