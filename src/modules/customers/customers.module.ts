import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OrdersModule } from '#modules/orders/orders.module.js';
import { PaymentsModule } from '#modules/payments/payments.module.js';
import { ReturnsModule } from '#modules/returns/returns.module.js';
import { ShipmentsModule } from '#modules/shipments/shipments.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { AddressesController } from './addresses/addresses.controller.js';
import { AddressesRepository } from './addresses/addresses.repository.js';
import { AddressesService } from './addresses/addresses.service.js';
import { SavedAddress } from './addresses/saved-address.entity.js';
import { Customer } from './customer.entity.js';
import { CustomersController } from './customers.controller.js';
import { CustomersRepository } from './customers.repository.js';
import { CustomersService } from './customers.service.js';
import { DataExportService } from './export/data-export.service.js';
import { OrderDataService } from './export/order-data.service.js';
import { FiguresRepository } from './figures/figures.repository.js';
import { FiguresService } from './figures/figures.service.js';
import { OwnDataController } from './own-data.controller.js';

@Module({
  imports: [
    ...[UsersModule, OrdersModule, PaymentsModule, ShipmentsModule, ReturnsModule, DiscoveryModule],
    TypeOrmModule.forFeature([Customer, SavedAddress]),
  ],
  controllers: [CustomersController, AddressesController, OwnDataController],
  providers: [
    ...[CustomersService, CustomersRepository, FiguresService, FiguresRepository],
    ...[AddressesService, AddressesRepository],
    ...[DataExportService, OrderDataService],
  ],
  exports: [CustomersService, AddressesService, DataExportService],
})
export class CustomersModule {}
