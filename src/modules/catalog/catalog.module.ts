import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Settings } from '#core/config/settings.js';
import { OldSlugsModule } from '#core/database/old-slugs/old-slugs.module.js';
import { BackupMonitor } from '#core/files/backup-monitor.js';
import { Storage, storageOf } from '#core/files/storage.js';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { BulkRepository } from './bulk/bulk.repository.js';
import { BulkService } from './bulk/bulk.service.js';
import { CategoriesController } from './categories/categories.controller.js';
import { CategoriesRepository } from './categories/categories.repository.js';
import { CategoriesService } from './categories/categories.service.js';
import { Category } from './categories/category.entity.js';
import { ProductEditsService } from './edits/product-edits.service.js';
import { FacetsController } from './facets/facets.controller.js';
import { FacetsRepository } from './facets/facets.repository.js';
import { FacetsService } from './facets/facets.service.js';
import { ImageFilesService } from './images/image-files.service.js';
import { ImagesController } from './images/images.controller.js';
import { ImagesService } from './images/images.service.js';
import { ProductFiltersService } from './lists/product-filters.service.js';
import { ProductListsService } from './lists/product-lists.service.js';
import { ListPrice } from './price-lists/list-price.entity.js';
import { PastPrice } from './price-lists/past-price.entity.js';
import { PriceList } from './price-lists/price-list.entity.js';
import { PriceListsController } from './price-lists/price-lists.controller.js';
import { PriceListsRepository } from './price-lists/price-lists.repository.js';
import { PriceListsService } from './price-lists/price-lists.service.js';
import { VariantPricesService } from './price-lists/variant-prices.service.js';
import { ProductViewsRepository } from './products/product-views.repository.js';
import { Product } from './products/product.entity.js';
import { ProductsController } from './products/products.controller.js';
import { ProductsRepository } from './products/products.repository.js';
import { ProductsService } from './products/products.service.js';
import { SalesRepository } from './sales/sales.repository.js';
import { SalesService } from './sales/sales.service.js';
import { SearchMiss } from './search-misses/search-miss.entity.js';
import { SearchMissesController } from './search-misses/search-misses.controller.js';
import { SearchMissesRepository } from './search-misses/search-misses.repository.js';
import { SearchMissesService } from './search-misses/search-misses.service.js';
import { SearchDocument } from './search/search-document.entity.js';
import { SearchIndexRepository } from './search/search-index.repository.js';
import { SearchIndexService } from './search/search-index.service.js';
import { SearchWord } from './search/search-word.entity.js';
import { SearchRepository } from './search/search.repository.js';
import { SearchService } from './search/search.service.js';
import { StockMovement } from './stock/stock-movement.entity.js';
import { StockController } from './stock/stock.controller.js';
import { StockRepository } from './stock/stock.repository.js';
import { StockService } from './stock/stock.service.js';
import { SuggestionsController } from './suggestions/suggestions.controller.js';
import { SuggestionsService } from './suggestions/suggestions.service.js';
import { Synonym } from './synonyms/synonym.entity.js';
import { SynonymsController } from './synonyms/synonyms.controller.js';
import { SynonymsRepository } from './synonyms/synonyms.repository.js';
import { SynonymsService } from './synonyms/synonyms.service.js';
import { ProductUpdatesController } from './updates/product-updates.controller.js';
import { ProductUpdatesService } from './updates/product-updates.service.js';
import { Variant } from './variants/variant.entity.js';
import { VariantsController } from './variants/variants.controller.js';
import { VariantsRepository } from './variants/variants.repository.js';
import { VariantsService } from './variants/variants.service.js';

const services = [
  ...[CategoriesService, ProductsService, VariantsService, StockService, ImagesService, BulkService],
  ...[FacetsService, SuggestionsService, SynonymsService, SearchMissesService, SalesService, ProductUpdatesService],
  ...[PriceListsService, VariantPricesService, ProductEditsService],
];

@Module({
  imports: [
    IdempotencyModule,
    OldSlugsModule,
    UsersModule,
    TypeOrmModule.forFeature([
      Category,
      Product,
      Variant,
      StockMovement,
      SearchDocument,
      SearchWord,
      Synonym,
      SearchMiss,
      PriceList,
      ListPrice,
      PastPrice,
    ]),
  ],
  controllers: [
    ...[ProductsController, VariantsController, StockController, ImagesController, CategoriesController],
    ...[ProductUpdatesController, FacetsController, SuggestionsController, SynonymsController, SearchMissesController],
    PriceListsController,
  ],
  providers: [
    ...services,
    ...[ProductListsService, ProductFiltersService, SearchService, SearchIndexService, ImageFilesService],
    ...[CategoriesRepository, ProductsRepository, ProductViewsRepository, VariantsRepository, StockRepository],
    ...[BulkRepository, SearchRepository, SearchIndexRepository, SynonymsRepository, SearchMissesRepository],
    ...[FacetsRepository, SalesRepository, PriceListsRepository],
    BackupMonitor,
    { provide: Storage, inject: [Settings], useFactory: storageOf },
  ],
  exports: services,
})
export class CatalogModule {}
