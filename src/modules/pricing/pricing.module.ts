import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CodeGuesses } from './discounts/code-guesses.js';
import { Discount } from './discounts/discount.entity.js';
import { DiscountsController } from './discounts/discounts.controller.js';
import { DiscountsRepository } from './discounts/discounts.repository.js';
import { DiscountsService } from './discounts/discounts.service.js';
import { PricingRepository } from './pricing.repository.js';
import { PricingService } from './pricing.service.js';
import { ShippingMethod } from './shipping-methods/shipping-method.entity.js';
import { ShippingMethodsController } from './shipping-methods/shipping-methods.controller.js';
import { ShippingMethodsRepository } from './shipping-methods/shipping-methods.repository.js';
import { ShippingMethodsService } from './shipping-methods/shipping-methods.service.js';
import { PricingSources } from './sources/pricing-sources.js';
import { TaxRate } from './tax-rates/tax-rate.entity.js';
import { TaxRatesController } from './tax-rates/tax-rates.controller.js';
import { TaxRatesRepository } from './tax-rates/tax-rates.repository.js';
import { TaxRatesService } from './tax-rates/tax-rates.service.js';

const services = [PricingService, PricingSources, DiscountsService, TaxRatesService, ShippingMethodsService];

@Module({
  imports: [DiscoveryModule, TypeOrmModule.forFeature([Discount, TaxRate, ShippingMethod])],
  controllers: [DiscountsController, TaxRatesController, ShippingMethodsController],
  providers: [
    CodeGuesses,
    ...services,
    PricingRepository,
    DiscountsRepository,
    TaxRatesRepository,
    ShippingMethodsRepository,
  ],
  exports: services,
})
export class PricingModule {}
