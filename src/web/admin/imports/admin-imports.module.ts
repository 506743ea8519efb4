import { Module } from '@nestjs/common';
import { HistoryImportsModule } from '#modules/history-imports/history-imports.module.js';
import { ProductFilesModule } from '#modules/product-files/product-files.module.js';
import { KitModule } from '#web/kit/kit.module.js';
import { HistoryImportPages } from './history-import.pages.js';
import { ImageFetchPages } from './image-fetch.pages.js';
import { ProductImportPages } from './product-import.pages.js';

@Module({
  imports: [KitModule, ProductFilesModule, HistoryImportsModule],
  providers: [ImageFetchPages, ProductImportPages, HistoryImportPages],
})
export class AdminImportsModule {}
