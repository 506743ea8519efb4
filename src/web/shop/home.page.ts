import { Injectable } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { plainText } from '#core/common/safe-html.js';
import { pathOf } from '#core/common/shop-paths.js';
import { Settings } from '#core/config/settings.js';
import { CategoryQuery } from '#modules/catalog/categories/categories.dto.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import type { CategoryTree } from '#modules/catalog/categories/category-tree.js';
import { type ProductDto, ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { ContentPageQuery } from '#modules/content/pages/pages.dto.js';
import { PagesService } from '#modules/content/pages/pages.service.js';
import { PostQuery } from '#modules/posts/posts.dto.js';
import { PostsService } from '#modules/posts/posts.service.js';
import { MenusService } from '#modules/content/menus/menus.service.js';
import { type ThemePage, WebPage } from '#web/kit/page.js';
import { pictureOf } from '#web/kit/theme/pictures.js';
import { Slots } from '#web/kit/theme/slots.js';
import { Visit } from '#web/kit/visit.js';
import { teaserOf } from './blog.pages.js';
import { summaryOf } from './page-parts.js';
import { cardOf } from './products/offer.js';

const SHOWN = { products: 8, categories: 12, posts: 3 };
/** Staff choose the start page's products by putting them in a category with this slug. */
const FEATURED = 'featured';

@Injectable()
export class HomePage {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
    private readonly pagesService: PagesService,
    private readonly postsService: PostsService,
    private readonly menusService: MenusService,
    private readonly slots: Slots,
    private readonly settings: Settings,
  ) {}

  @WebPage('/', 'public', { replaceable: true })
  async show(visit: Visit): Promise<ThemePage> {
    const { store, PUBLIC_URL } = this.settings;
    if (!store.storefront) return { template: 'pages/headless', title: store.name };
    const { categories: tree } = await this.menusService.navigation();
    const featured = tree.all.find(({ slug }) => slug === FEATURED);
    const [products, pages, posts] = await Promise.all([
      this.productsService.list(undefined, { ...new ProductQuery(), category: featured?.id, limit: SHOWN.products }),
      this.pagesService.list(undefined, { ...new ContentPageQuery(), purpose: 'home' }),
      this.postsService.list(undefined, { ...new PostQuery(), limit: SHOWN.posts }),
    ]);
    const [intro] = pages.items;
    const cards = products.items.map(cardOf);
    const hero = cards.findLast(({ picture }) => picture);
    return {
      template: 'pages/home',
      title: store.name,
      description: intro && summaryOf(plainText(intro.bodyHtml)),
      canonical: '/',
      imageUrl: hero?.product.images[0]?.url,
      structuredData: [
        { '@context': 'https://schema.org', '@type': 'WebSite', name: store.name, url: `${PUBLIC_URL}/` },
      ],
      data: {
        intro: intro && { title: intro.title, body: new Html(intro.bodyHtml) },
        ...{ hero, cards, featured },
        ...(await this.categoryTiles(tree, products.items)),
        posts: posts.items.map(teaserOf),
        slot: await this.slots.render('home', visit),
      },
    };
  }

  /** A category without a picture borrows that of one of its products on this page. */
  private async categoryTiles(tree: CategoryTree, products: ProductDto[]): Promise<object> {
    const { items } = await this.categoriesService.list({ ...new CategoryQuery(), sort: 'position', limit: 100 });
    const top = tree.childrenOf(null).filter(({ slug }) => slug !== FEATURED);
    const categories = top.slice(0, SHOWN.categories).map(({ id, name, slug }) => {
      const own = products.find(({ categoryId, images }) => images[0] && tree.pathTo(categoryId ?? '')[0]?.id === id);
      const image = items.find((category) => category.id === id)?.image ?? own?.images[0];
      return { label: name, url: pathOf('category', slug), picture: image && pictureOf(image) };
    });
    return {
      categories,
      hasCategoryPictures: categories.every(({ picture }) => picture),
      hasMoreCategories: top.length > categories.length,
    };
  }
}
