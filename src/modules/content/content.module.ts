import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OldSlugsModule } from '#core/database/old-slugs/old-slugs.module.js';
import { MenuSourcesService } from './menus/menu-sources.service.js';
import { Menu } from './menus/menu.entity.js';
import { MenusController } from './menus/menus.controller.js';
import { MenusRepository } from './menus/menus.repository.js';
import { MenusService } from './menus/menus.service.js';
import { ContentPage } from './pages/content-page.entity.js';
import { PagesController } from './pages/pages.controller.js';
import { PagesRepository } from './pages/pages.repository.js';
import { PagesService } from './pages/pages.service.js';

@Module({
  imports: [OldSlugsModule, TypeOrmModule.forFeature([ContentPage, Menu])],
  controllers: [PagesController, MenusController],
  providers: [PagesService, MenusService, MenuSourcesService, PagesRepository, MenusRepository],
  exports: [PagesService, MenusService],
})
export class ContentModule {}
