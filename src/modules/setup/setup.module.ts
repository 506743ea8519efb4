import { Module } from '@nestjs/common';
import { CatalogModule } from '../catalog/catalog.module.js';
import { UsersModule } from '../users/users.module.js';
import { SetupRepository } from './setup.repository.js';
import { SetupService } from './setup.service.js';

@Module({ imports: [UsersModule, CatalogModule], providers: [SetupService, SetupRepository] })
export class SetupModule {}
