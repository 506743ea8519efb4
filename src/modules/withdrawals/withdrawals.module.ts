import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { ReturnsModule } from '#modules/returns/returns.module.js';
import { WithdrawalEffectsService } from './withdrawal-effects.service.js';
import { Withdrawal } from './withdrawal.entity.js';
import { WithdrawalsController } from './withdrawals.controller.js';
import { WithdrawalsRepository } from './withdrawals.repository.js';
import { WithdrawalsService } from './withdrawals.service.js';

@Module({
  imports: [OrdersModule, PaymentsModule, ReturnsModule, IdempotencyModule, TypeOrmModule.forFeature([Withdrawal])],
  controllers: [WithdrawalsController],
  providers: [WithdrawalsService, WithdrawalEffectsService, WithdrawalsRepository],
  exports: [WithdrawalsService],
})
export class WithdrawalsModule {}
