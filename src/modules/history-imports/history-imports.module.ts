import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { CustomerImporterService } from './customers/customer-importer.service.js';
import { ImportedCustomersRepository } from './customers/imported-customers.repository.js';
import { HistoryImport } from './history-import.entity.js';
import { HistoryImportsController } from './history-imports.controller.js';
import { HistoryImportsRepository } from './history-imports.repository.js';
import { HistoryImportsService } from './history-imports.service.js';
import { ImportedOrdersRepository } from './orders/imported-orders.repository.js';
import { OrderImporterService } from './orders/order-importer.service.js';

@Module({
  imports: [CatalogModule, TypeOrmModule.forFeature([HistoryImport])],
  controllers: [HistoryImportsController],
  providers: [
    ...[HistoryImportsService, CustomerImporterService, OrderImporterService],
    ...[HistoryImportsRepository, ImportedCustomersRepository, ImportedOrdersRepository],
  ],
  exports: [HistoryImportsService],
})
export class HistoryImportsModule {}
