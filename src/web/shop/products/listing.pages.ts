import { Injectable } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import { truncate } from '#core/common/fold.js';
import { pathOf } from '#core/common/shop-paths.js';
import { Settings } from '#core/config/settings.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import type { CategoryNode } from '#modules/catalog/categories/category-tree.js';
import { FacetsService } from '#modules/catalog/facets/facets.service.js';
import type { ProductFilter } from '#modules/catalog/lists/product-filter.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { MenusService } from '#modules/content/menus/menus.service.js';
import { type PageRedirect, ShopPage, type ThemePage } from '#web/kit/page.js';
import { Slots } from '#web/kit/theme/slots.js';
import { Visit } from '#web/kit/visit.js';
import { breadcrumbData, type Link, movedTo, summaryOf } from '../page-parts.js';
import { chipsOf, filtersOf } from './listing-filters.js';
import { LAST_PAGE, listingQuery, listingUrl, PAGE_SIZE, SORTS } from './listing-query.js';
import { cardOf } from './offer.js';

const MAX_QUERY = 200;

type Scope = Pick<ProductFilter, 'q' | 'category' | 'categoryIds'>;

const linkTo = ({ name, slug }: CategoryNode): Link => ({ label: name, url: pathOf('category', slug) });

/** The pages that list products: all of them, a category's, and a search's. */
@Injectable()
export class ListingPages {
  constructor(
    private readonly productsService: ProductsService,
    private readonly facetsService: FacetsService,
    private readonly categoriesService: CategoriesService,
    private readonly menusService: MenusService,
    private readonly slots: Slots,
    private readonly settings: Settings,
  ) {}

  @ShopPage('/products')
  async all(visit: Visit): Promise<ThemePage> {
    const { categories } = await this.menusService.navigation();
    const title = visit.text('All products');
    const listing = await this.listing(visit, {}, categories.childrenOf(null));
    return { template: 'pages/category', title, canonical: canonicalOf(visit), data: { heading: title, listing } };
  }

  @ShopPage('/categories')
  async categories(visit: Visit): Promise<ThemePage> {
    const { categories: tree } = await this.menusService.navigation();
    const categories = tree
      .childrenOf(null)
      .map((top) => ({ ...linkTo(top), items: tree.childrenOf(top.id).map(linkTo) }));
    return {
      template: 'pages/categories',
      title: visit.text('Categories'),
      canonical: '/categories',
      data: { categories },
    };
  }

  @ShopPage('/categories/:slug')
  async category(visit: Visit): Promise<ThemePage | PageRedirect> {
    const category = await this.categoriesService.get(visit.slug());
    const { categories } = await this.menusService.navigation();
    const moved = movedTo(visit, pathOf('category', category.slug));
    if (moved) return moved;
    const path = categories.pathTo(category.id).map(linkTo);
    return {
      template: 'pages/category',
      title: category.seoTitle ?? category.name,
      description: category.seoDescription ?? (summaryOf(category.description) || undefined),
      canonical: canonicalOf(visit),
      imageUrl: category.image?.url,
      structuredData: [breadcrumbData(path, this.settings.PUBLIC_URL)],
      data: {
        category,
        heading: category.name,
        breadcrumbs: path.slice(0, -1),
        listing: await this.listing(
          visit,
          { category: category.id, categoryIds: categories.withDescendants([category.id]) },
          categories.childrenOf(category.id),
        ),
        slot: await this.slots.render('category', visit, category.id),
      },
    };
  }

  @ShopPage('/search')
  async search(visit: Visit): Promise<ThemePage> {
    const q = truncate(
      visit
        .param('q')
        ?.replace(/[\s\p{Cc}]+/gu, ' ')
        .trim() ?? '',
      MAX_QUERY,
    );
    const title = q ? visit.text('Results for “{words}”', { words: q }) : visit.text('Search');
    return {
      template: 'pages/search',
      title,
      query: q,
      data: { listing: q && (await this.listing(visit, { q }, [])) },
    };
  }

  /** What the theme's snippet `listing` takes. */
  private async listing(visit: Visit, { categoryIds, ...scope }: Scope, below: CategoryNode[]): Promise<object> {
    const query = Object.assign(listingQuery(visit, scope), categoryIds && { categoryIds });
    const number = query.page ?? 1;
    if (number > LAST_PAGE) throw new NotFound();
    const [page, facets] = await Promise.all([
      this.productsService.list(undefined, query),
      this.facetsService.facets(undefined, query, { withCategories: below.length > 0 }),
    ]);
    if (number > 1 && page.items.length === 0) throw new NotFound();
    const urlOfPage = (other: number): string =>
      listingUrl(visit, (parameters) => {
        if (other > 1) parameters.set('page', String(other));
      });
    const counts = new Map(facets.categories.map(({ id, count }) => [id, count]));
    return {
      cards: page.items.map(cardOf),
      total: facets.total,
      categories: below
        .filter(({ id }) => counts.has(id))
        .map((category) => ({
          label: category.name,
          url: listingUrl(visit, () => undefined, pathOf('category', category.slug)),
          count: counts.get(category.id),
        })),
      filters: filtersOf(facets, query),
      chips: chipsOf(visit, query),
      price: { ...facets.price, typedMin: visit.param('minPrice'), typedMax: visit.param('maxPrice') },
      stock: { ...facets.stock, isChecked: query.inStock },
      kept: Object.entries({ q: query.q, tag: query.tag }).flatMap(([name, value]) => (value ? { name, value } : [])),
      clearUrl: visit.request.path + (scope.q ? `?q=${encodeURIComponent(scope.q)}` : ''),
      sorts: SORTS.slice(scope.q ? 0 : 1).map(({ value, label }) => ({
        value,
        label: visit.text(label),
        isChosen: value === query.sort,
      })),
      pager: {
        number,
        last: Math.min(Math.ceil(facets.total / PAGE_SIZE), LAST_PAGE),
        previousUrl: number > 1 && urlOfPage(number - 1),
        nextUrl: page.nextCursor !== null && number < LAST_PAGE && urlOfPage(number + 1),
      },
    };
  }
}

/** Each page of a list is listed, and none of its filtered or sorted forms. */
function canonicalOf(visit: Visit): string {
  const page = Number(visit.param('page') ?? 1);
  return visit.request.path.replace(/\/$/, '') + (page > 1 ? `?page=${page}` : '');
}
