import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { ProductExportsService } from './export/product-exports.service.js';
import { ImageFetch } from './image-fetches/image-fetch.entity.js';
import { ImageFetchesController } from './image-fetches/image-fetches.controller.js';
import { ImageFetchesRepository } from './image-fetches/image-fetches.repository.js';
import { ImageFetchesService } from './image-fetches/image-fetches.service.js';
import { ImporterService } from './importer.service.js';
import { OldAddressesRepository } from './old-addresses/old-addresses.repository.js';
import { OldAddressesService } from './old-addresses/old-addresses.service.js';
import { PlannerService } from './planning/planner.service.js';
import { BUILT_IN_READERS } from './platforms/built-in-readers.js';
import { ImportFormats } from './platforms/import-formats.js';
import { ProductFilesController } from './product-files.controller.js';
import { ProductImport } from './product-import.entity.js';
import { ProductImportsRepository } from './product-imports.repository.js';
import { ProductImportsService } from './product-imports.service.js';

const services = [
  ProductImportsService,
  ProductExportsService,
  ImageFetchesService,
  OldAddressesService,
  ImportFormats,
];

@Module({
  imports: [IdempotencyModule, CatalogModule, DiscoveryModule, TypeOrmModule.forFeature([ProductImport, ImageFetch])],
  controllers: [ProductFilesController, ImageFetchesController],
  providers: [
    ...[...services, ImporterService, PlannerService, ...BUILT_IN_READERS],
    ...[ProductImportsRepository, ImageFetchesRepository, OldAddressesRepository],
  ],
  exports: services,
})
export class ProductFilesModule {}
