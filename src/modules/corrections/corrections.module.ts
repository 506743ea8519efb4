import { Module } from '@nestjs/common';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { PricingModule } from '#modules/pricing/pricing.module.js';
import { CorrectionsController } from './corrections.controller.js';
import { CorrectionsService } from './corrections.service.js';
import { RepricingService } from './repricing.service.js';

@Module({
  imports: [CatalogModule, PricingModule, OrdersModule, PaymentsModule],
  controllers: [CorrectionsController],
  providers: [CorrectionsService, RepricingService],
  exports: [CorrectionsService],
})
export class CorrectionsModule {}
