import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { UsersModule } from '#modules/users/users.module.js';
import { CountriesController } from './countries/countries.controller.js';
import { CountriesService } from './countries/countries.service.js';
import { CodeGuesses } from './discounts/code-guesses.js';
import { DiscountTermsService } from './discounts/discount-terms.service.js';
import { Discount } from './discounts/discount.entity.js';
import { DiscountsController } from './discounts/discounts.controller.js';
import { DiscountsRepository } from './discounts/discounts.repository.js';
import { DiscountsService } from './discounts/discounts.service.js';
import { TaxExemption } from './exemptions/tax-exemption.entity.js';
import { TaxExemptionsController } from './exemptions/tax-exemptions.controller.js';
import { TaxExemptionsRepository } from './exemptions/tax-exemptions.repository.js';
import { TaxExemptionsService } from './exemptions/tax-exemptions.service.js';
import { PricingRepository } from './pricing.repository.js';
import { PricingService } from './pricing.service.js';
import { PromotionsController } from './promotions/promotions.controller.js';
import { PromotionsService } from './promotions/promotions.service.js';
import { ShippingMethod } from './shipping-methods/shipping-method.entity.js';
import { ShippingMethodsController } from './shipping-methods/shipping-methods.controller.js';
import { ShippingMethodsRepository } from './shipping-methods/shipping-methods.repository.js';
import { ShippingMethodsService } from './shipping-methods/shipping-methods.service.js';
import { PricingSources } from './sources/pricing-sources.js';
import { TaxRate } from './tax-rates/tax-rate.entity.js';
import { TaxRatesController } from './tax-rates/tax-rates.controller.js';
import { TaxRatesRepository } from './tax-rates/tax-rates.repository.js';
import { TaxRatesService } from './tax-rates/tax-rates.service.js';

const services = [
  PricingService,
  PricingSources,
  DiscountsService,
  PromotionsService,
  TaxRatesService,
  TaxExemptionsService,
  ShippingMethodsService,
  CountriesService,
];

@Module({
  imports: [DiscoveryModule, UsersModule, TypeOrmModule.forFeature([Discount, TaxRate, TaxExemption, ShippingMethod])],
  controllers: [
    DiscountsController,
    PromotionsController,
    TaxRatesController,
    TaxExemptionsController,
    ShippingMethodsController,
    CountriesController,
  ],
  providers: [
    ...services,
    CodeGuesses,
    DiscountTermsService,
    PricingRepository,
    DiscountsRepository,
    TaxRatesRepository,
    TaxExemptionsRepository,
    ShippingMethodsRepository,
  ],
  exports: services,
})
export class PricingModule {}
