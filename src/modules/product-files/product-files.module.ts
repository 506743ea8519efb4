import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { ProductExportsService } from './export/product-exports.service.js';
import { ImporterService } from './importer.service.js';
import { PlannerService } from './planning/planner.service.js';
import { ProductFilesController } from './product-files.controller.js';
import { ProductImport } from './product-import.entity.js';
import { ProductImportsRepository } from './product-imports.repository.js';
import { ProductImportsService } from './product-imports.service.js';

@Module({
  imports: [CatalogModule, TypeOrmModule.forFeature([ProductImport])],
  controllers: [ProductFilesController],
  providers: [ProductImportsService, ImporterService, PlannerService, ProductExportsService, ProductImportsRepository],
  exports: [ProductImportsService, ProductExportsService],
})
export class ProductFilesModule {}
