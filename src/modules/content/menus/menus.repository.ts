import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { rawSql, sql } from '#core/database/sql.js';
import type { CategoryNode } from '#modules/catalog/categories/category-tree.js';
import type { ContentPage } from '../pages/content-page.entity.js';
import { Menu } from './menu.entity.js';
import { MAX_MENU_ITEMS, type MenuItemDto, type MenuName } from './menus.dto.js';

/** What the menus are made of. */
export interface MenuSources {
  menus: Partial<Record<MenuName, MenuItemDto[]>> | null;
  pages: Pick<ContentPage, 'slug' | 'title' | 'purpose'>[];
  categories: CategoryNode[];
  hasPosts: boolean;
}

@Injectable()
export class MenusRepository {
  constructor(
    @InjectRepository(Menu) private readonly menuRepository: Repository<Menu>,
    private readonly database: Database,
  ) {}

  /** In one statement, across the modules' tables. */
  sources(): Promise<MenuSources> {
    return this.database.one(sql`
      SELECT (SELECT json_object_agg(name, items) FROM menus) AS menus,
        to_json(ARRAY(
          SELECT page FROM (
            SELECT slug, title, purpose FROM pages WHERE status = 'published' ORDER BY purpose IS NULL, created_at LIMIT ${rawSql(String(MAX_MENU_ITEMS))}
          ) page
        )) AS pages,
        to_json(ARRAY(
          SELECT category FROM (SELECT id, slug, name, parent_id AS "parentId" FROM categories ORDER BY position, id) category
        )) AS categories,
        EXISTS (SELECT FROM posts WHERE status = 'published') AS "hasPosts"`);
  }

  async set(name: MenuName, items: MenuItemDto[]): Promise<string> {
    await this.menuRepository.upsert({ name, items }, ['name']);
    return (await this.menuRepository.findOneByOrFail({ name })).id;
  }

  /** Gives the id that the menu had, if it had been set. */
  async delete(name: MenuName): Promise<string | undefined> {
    const menu = await this.menuRepository.findOneBy({ name });
    await this.menuRepository.delete({ name });
    return menu?.id;
  }
}
