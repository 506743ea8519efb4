import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Settings } from '#core/config/settings.js';
import { BackupMonitor } from '#core/files/backup-monitor.js';
import { Storage, storageOf } from '#core/files/storage.js';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { BulkRepository } from './bulk/bulk.repository.js';
import { BulkService } from './bulk/bulk.service.js';
import { CategoriesController } from './categories/categories.controller.js';
import { CategoriesRepository } from './categories/categories.repository.js';
import { CategoriesService } from './categories/categories.service.js';
import { Category } from './categories/category.entity.js';
import { ImagesController } from './images/images.controller.js';
import { ImagesService } from './images/images.service.js';
import { ProductViewsRepository } from './products/product-views.repository.js';
import { Product } from './products/product.entity.js';
import { ProductsController } from './products/products.controller.js';
import { ProductsRepository } from './products/products.repository.js';
import { ProductsService } from './products/products.service.js';
import { StockMovement } from './stock/stock-movement.entity.js';
import { StockController } from './stock/stock.controller.js';
import { StockRepository } from './stock/stock.repository.js';
import { StockService } from './stock/stock.service.js';
import { Variant } from './variants/variant.entity.js';
import { VariantsController } from './variants/variants.controller.js';
import { VariantsRepository } from './variants/variants.repository.js';
import { VariantsService } from './variants/variants.service.js';

const services = [CategoriesService, ProductsService, VariantsService, StockService, ImagesService, BulkService];

@Module({
  imports: [IdempotencyModule, TypeOrmModule.forFeature([Category, Product, Variant, StockMovement])],
  controllers: [ProductsController, VariantsController, StockController, ImagesController, CategoriesController],
  providers: [
    ...services,
    CategoriesRepository,
    ProductsRepository,
    ProductViewsRepository,
    VariantsRepository,
    StockRepository,
    BulkRepository,
    BackupMonitor,
    { provide: Storage, inject: [Settings], useFactory: storageOf },
  ],
  exports: services,
})
export class CatalogModule {}
