import { Injectable } from '@nestjs/common';
import { pathOf } from '#core/common/shop-paths.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { Theme } from '#core/theme/theme.js';
import type { CategoryNode, CategoryTree } from '#modules/catalog/categories/category-tree.js';
import { MenuUpdated } from '../content.events.js';
import type { PagePurpose } from '../pages/content-page.entity.js';
import { MenuSourcesService } from './menu-sources.service.js';
import type { MenuDto, MenuItemDto, MenuLinkDto, MenuName } from './menus.dto.js';
import { MenusRepository, type MenuSources } from './menus.repository.js';

/** With more top categories than this, the header has one entry for them all. */
const MAX_IN_HEADER = 6;
const MAX_IN_SUBMENU = 12;

/** What every page of a storefront links to. */
export interface Navigation {
  menus: Record<MenuName, MenuDto>;
  /** The published pages that have a purpose. */
  pages: Partial<Record<PagePurpose, MenuLinkDto>>;
  categories: CategoryTree;
}

@Injectable()
export class MenusService {
  constructor(
    private readonly menusRepository: MenusRepository,
    private readonly menuSourcesService: MenuSourcesService,
    private readonly theme: Theme,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(name: MenuName): Promise<MenuDto> {
    return (await this.navigation()).menus[name];
  }

  async navigation(): Promise<Navigation> {
    const { menus, pages, hasPosts, categories } = await this.menuSourcesService.get();
    const menu = (name: MenuName, automatic: MenuItemDto[]): MenuDto => ({
      name,
      automatic: !menus?.[name],
      items: menus?.[name] ?? automatic,
    });
    const blog = hasPosts ? [{ label: this.theme.text('Blog'), url: '/blog' }] : [];
    return {
      menus: {
        main: menu('main', [...this.categoryItems(categories), ...blog]),
        footer: menu('footer', pages.filter(({ purpose }) => purpose !== 'home').map(linkToPage)),
      },
      pages: Object.fromEntries(pages.flatMap((page) => (page.purpose ? [[page.purpose, linkToPage(page)]] : []))),
      categories,
    };
  }

  async set(name: MenuName, items: MenuItemDto[]): Promise<MenuDto> {
    await this.unitOfWork.run(async () => {
      this.events.publish(MenuUpdated, { id: await this.menusRepository.set(name, items), slug: name });
    });
    return { name, automatic: false, items };
  }

  /** Makes the menu automatic again. */
  reset(name: MenuName): Promise<void> {
    return this.unitOfWork.run(async () => {
      const id = await this.menusRepository.delete(name);
      if (id) this.events.publish(MenuUpdated, { id, slug: name });
    });
  }

  private categoryItems(tree: CategoryTree): MenuItemDto[] {
    const below = (id: string | null): MenuLinkDto[] =>
      tree.childrenOf(id).slice(0, MAX_IN_SUBMENU).map(linkToCategory);
    const all = { label: this.theme.text('All products'), url: '/products' };
    const top = tree.childrenOf(null);
    if (top.length > MAX_IN_HEADER)
      return [all, { label: this.theme.text('Categories'), url: '/categories', items: below(null) }];
    return [all, ...top.map((category) => ({ ...linkToCategory(category), items: below(category.id) }))];
  }
}

function linkToPage({ title, slug }: MenuSources['pages'][number]): MenuLinkDto {
  return { label: title, url: pathOf('page', slug) };
}

function linkToCategory({ name, slug }: CategoryNode): MenuLinkDto {
  return { label: name, url: pathOf('category', slug) };
}
