import { Module } from '@nestjs/common';
import { CatalogModule } from '#modules/catalog/catalog.module.js';
import { StoreModule } from '#modules/store/store.module.js';
import { UsersModule } from '#modules/users/users.module.js';
import { SetupRepository } from './setup.repository.js';
import { SetupService } from './setup.service.js';

@Module({ imports: [CatalogModule, StoreModule, UsersModule], providers: [SetupService, SetupRepository] })
export class SetupModule {}
