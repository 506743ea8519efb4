import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { CartAccess } from './cart-access.js';
import { CartCheckoutService } from './cart-checkout.service.js';
import { CartMergeService } from './cart-merge.service.js';
import { CartViewService } from './cart-view.service.js';
import { Cart } from './cart.entity.js';
import { CartsController } from './carts.controller.js';
import { CartsRepository } from './carts.repository.js';
import { CartsService } from './carts.service.js';

@Module({
  imports: [CatalogModule, OrdersModule, IdempotencyModule, TypeOrmModule.forFeature([Cart])],
  controllers: [CartsController],
  providers: [CartsService, CartCheckoutService, CartMergeService, CartViewService, CartAccess, CartsRepository],
  exports: [CartsService, CartCheckoutService, CartMergeService],
})
export class CartsModule {}
