import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { AdmissionService } from './checkout/admission.service.js';
import { CartPricingService } from './checkout/cart-pricing.service.js';
import { CheckoutController } from './checkout/checkout.controller.js';
import { CheckoutRepository } from './checkout/checkout.repository.js';
import { CheckoutService } from './checkout/checkout.service.js';
import { OrderChecks } from './checkout/order-check.js';
import { OrderPlacementService } from './checkout/order-placement.service.js';
import { PastOrdersService } from './checkout/past-orders.service.js';
import { ClosedAccountsService } from './erasure/closed-accounts.service.js';
import { OrderErasureService } from './erasure/order-erasure.service.js';
import { AdoptionService } from './guests/adoption.service.js';
import { OrderLinksController } from './guests/order-links.controller.js';
import { OrderLinksService } from './guests/order-links.service.js';
import { OrderTokens } from './guests/order-tokens.js';
import { OrderChangesService } from './order-changes.service.js';
import { OrderExportController } from './order-export.controller.js';
import { OrderTransitionsService } from './order-transitions.service.js';
import { Order } from './order.entity.js';
import { OrdersController } from './orders.controller.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';
import { ReservationsService } from './reservations.service.js';
import { ShortOrdersController } from './short-orders/short-orders.controller.js';
import { ShortOrdersService } from './short-orders/short-orders.service.js';
import { TimelineController } from './timeline/timeline.controller.js';
import { TimelineRepository } from './timeline/timeline.repository.js';
import { TimelineService } from './timeline/timeline.service.js';

const services = [
  CheckoutService,
  CartPricingService,
  OrderChecks,
  OrdersService,
  OrderChangesService,
  OrderTransitionsService,
  OrderErasureService,
  ReservationsService,
  TimelineService,
  ShortOrdersService,
  OrderTokens,
  OrderLinksService,
  PastOrdersService,
];

@Module({
  imports: [
    CatalogModule,
    PricingModule,
    UsersModule,
    IdempotencyModule,
    DiscoveryModule,
    TypeOrmModule.forFeature([Order]),
  ],
  controllers: [
    CheckoutController,
    OrdersController,
    OrderLinksController,
    TimelineController,
    ShortOrdersController,
    OrderExportController,
  ],
  providers: [
    ...services,
    AdmissionService,
    OrderPlacementService,
    AdoptionService,
    ClosedAccountsService,
    OrdersRepository,
    CheckoutRepository,
    TimelineRepository,
  ],
  exports: services,
})
export class OrdersModule {}
