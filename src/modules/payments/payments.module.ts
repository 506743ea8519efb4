import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { Dispute } from './disputes/dispute.entity.js';
import { DisputesController } from './disputes/disputes.controller.js';
import { DisputesRepository } from './disputes/disputes.repository.js';
import { DisputesService } from './disputes/disputes.service.js';
import { ExpiryService } from './expiry.service.js';
import { EarlyNoticesRepository } from './notices/early-notices.repository.js';
import { NoticesController } from './notices/notices.controller.js';
import { NoticesService } from './notices/notices.service.js';
import { Payment } from './payment.entity.js';
import { PaymentsController } from './payments.controller.js';
import { PaymentsRepository } from './payments.repository.js';
import { PaymentsService } from './payments.service.js';
import { ManualProvider } from './providers/manual.provider.js';
import { PaymentProviders } from './providers/payment-providers.js';
import { StripeProvider } from './providers/stripe.provider.js';
import { RefundBookingsService } from './refunds/refund-bookings.service.js';
import { RefundNoticesService } from './refunds/refund-notices.service.js';
import { RefundSenderService } from './refunds/refund-sender.service.js';
import { Refund } from './refunds/refund.entity.js';
import { RefundsController } from './refunds/refunds.controller.js';
import { RefundsRepository } from './refunds/refunds.repository.js';
import { RefundsService } from './refunds/refunds.service.js';
import { UnsentRefundsService } from './refunds/unsent-refunds.service.js';
import { SettlementService } from './settlement.service.js';

const services = [PaymentsService, SettlementService, RefundsService, UnsentRefundsService, DisputesService];

@Module({
  imports: [OrdersModule, IdempotencyModule, DiscoveryModule, TypeOrmModule.forFeature([Payment, Refund, Dispute])],
  controllers: [PaymentsController, NoticesController, RefundsController, DisputesController],
  providers: [
    ...services,
    ExpiryService,
    NoticesService,
    RefundBookingsService,
    RefundSenderService,
    RefundNoticesService,
    PaymentProviders,
    ManualProvider,
    StripeProvider,
    PaymentsRepository,
    RefundsRepository,
    DisputesRepository,
    EarlyNoticesRepository,
  ],
  exports: services,
})
export class PaymentsModule {}
