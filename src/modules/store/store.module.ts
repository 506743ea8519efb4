import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { ShipmentsModule } from '#modules/shipments/shipments.module.js';
import { CurrencyService } from './currency.service.js';
import { DemoRemovalService } from './demo/demo-removal.service.js';
import { DemoRepository } from './demo/demo.repository.js';
import { DemoService } from './demo/demo.service.js';
import { StoreSyncService } from './store-sync.service.js';
import { StoreController } from './store.controller.js';
import { Store } from './store.entity.js';
import { StoreRepository } from './store.repository.js';
import { StoreService } from './store.service.js';

const services = [StoreService, DemoService, DemoRemovalService];

@Module({
  imports: [CatalogModule, OrdersModule, PaymentsModule, ShipmentsModule, TypeOrmModule.forFeature([Store])],
  controllers: [StoreController],
  providers: [...services, StoreSyncService, CurrencyService, StoreRepository, DemoRepository],
  exports: services,
})
export class StoreModule {}
