import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { ExpiryService } from './expiry.service.js';
import { Payment } from './payment.entity.js';
import { PaymentsController } from './payments.controller.js';
import { PaymentsRepository } from './payments.repository.js';
import { PaymentsService } from './payments.service.js';
import { ManualProvider } from './providers/manual.provider.js';
import { PaymentProviders } from './providers/payment-providers.js';
import { StripeProvider } from './providers/stripe.provider.js';
import { PayoutsService } from './refunds/payouts.service.js';
import { Refund } from './refunds/refund.entity.js';
import { RefundsController } from './refunds/refunds.controller.js';
import { RefundsRepository } from './refunds/refunds.repository.js';
import { RefundsService } from './refunds/refunds.service.js';
import { SettlementService } from './settlement.service.js';
import { StripeWebhookService } from './stripe-webhook.service.js';

const services = [PaymentsService, RefundsService];

@Module({
  imports: [OrdersModule, CatalogModule, IdempotencyModule, TypeOrmModule.forFeature([Payment, Refund])],
  controllers: [PaymentsController, RefundsController],
  providers: [
    ...services,
    ...[SettlementService, ExpiryService, PayoutsService, StripeWebhookService],
    ...[PaymentProviders, ManualProvider, StripeProvider],
    ...[PaymentsRepository, RefundsRepository],
  ],
  exports: services,
})
export class PaymentsModule {}
