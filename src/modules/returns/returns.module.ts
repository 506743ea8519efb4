import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { ShipmentsModule } from '#modules/shipments/shipments.module.js';
import { ReturnStepsService } from './return-steps.service.js';
import { Return } from './return.entity.js';
import { ReturnsController } from './returns.controller.js';
import { ReturnsRepository } from './returns.repository.js';
import { ReturnsService } from './returns.service.js';

@Module({
  imports: [OrdersModule, ShipmentsModule, PaymentsModule, IdempotencyModule, TypeOrmModule.forFeature([Return])],
  controllers: [ReturnsController],
  providers: [ReturnsService, ReturnStepsService, ReturnsRepository],
  exports: [ReturnsService, ReturnStepsService],
})
export class ReturnsModule {}
