import { Injectable, StreamableFile } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import type { Html } from '#core/common/html.js';
import { pathOf } from '#core/common/shop-paths.js';
import { xml, xmlText } from '#core/common/xml.js';
import { Settings } from '#core/config/settings.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { ContentPageQuery } from '#modules/content/pages/pages.dto.js';
import { PagesService } from '#modules/content/pages/pages.service.js';
import { PostQuery } from '#modules/posts/posts.dto.js';
import { PostsService } from '#modules/posts/posts.service.js';
import { ShopPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';

/** The protocol allows 50,000 addresses in a file. Smaller ones are quicker. */
const PRODUCTS_IN_A_PART = 10_000;
const NAMESPACE = 'http://www.sitemaps.org/schemas/sitemap/0.9';

/** They are private, or endless in number. */
const NOT_TO_CRAWL = [
  ...['/account', '/admin', '/cart', '/checkout', '/search', '/withdrawal'].flatMap((path) => [
    `${path}$`,
    `${path}/`,
    `${path}?`,
  ]),
  ...['option', 'attribute', 'minPrice', 'maxPrice', 'inStock', 'sort'].map((name) => `/*?*${name}=`),
];

interface Entry {
  path: string;
  updatedAt?: Date;
}

@Injectable()
export class SitemapPages {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
    private readonly postsService: PostsService,
    private readonly pagesService: PagesService,
    private readonly settings: Settings,
  ) {}

  @ShopPage('/robots.txt')
  robots(): StreamableFile {
    const lines = [
      'User-agent: *',
      ...NOT_TO_CRAWL.map((path) => `Disallow: ${path}`),
      '',
      `Sitemap: ${this.settings.PUBLIC_URL}/sitemap.xml`,
      '',
    ];
    return new StreamableFile(Buffer.from(lines.join('\n')), { type: 'text/plain; charset=utf-8' });
  }

  /** A small shop's whole sitemap, and a large one's index of parts. */
  @ShopPage('/sitemap.xml')
  async index(): Promise<StreamableFile> {
    const parts = await this.countParts();
    if (parts === 1) return this.urlSet([...(await this.otherPages()), ...(await this.products(0))]);
    const names = ['pages', ...Array.from({ length: parts }, (_, index) => `products-${index + 1}`)];
    const sitemaps = names.map(
      (name) => xml`<sitemap><loc>${this.settings.PUBLIC_URL}/sitemaps/${name}.xml</loc></sitemap>\n`,
    );
    return asFile(xml`<sitemapindex xmlns="${NAMESPACE}">\n${sitemaps}</sitemapindex>`);
  }

  @ShopPage('/sitemaps/:name')
  async part({ request }: Visit): Promise<StreamableFile> {
    if (request.params.name === 'pages.xml') return this.urlSet(await this.otherPages());
    const [number, parts] = [
      Number(/^products-(\d+)\.xml$/.exec(String(request.params.name))?.[1]),
      await this.countParts(),
    ];
    if (!(number >= 1 && number <= parts)) throw new NotFound();
    return this.urlSet(await this.products(number - 1));
  }

  private async countParts(): Promise<number> {
    return Math.max(1, Math.ceil((await this.productsService.countActive()) / PRODUCTS_IN_A_PART));
  }

  private async products(part: number): Promise<Entry[]> {
    return (await this.productsService.activeSlugs(part * PRODUCTS_IN_A_PART, PRODUCTS_IN_A_PART)).map(
      ({ slug, updatedAt }) => ({
        path: pathOf('product', slug),
        updatedAt,
      }),
    );
  }

  private async otherPages(): Promise<Entry[]> {
    const posts = await allItems((page) => this.postsService.list(undefined, { ...new PostQuery(), ...page }));
    const pages = await allItems((page) => this.pagesService.list(undefined, { ...new ContentPageQuery(), ...page }));
    return [
      ...['/', '/products', ...(posts.length > 0 ? ['/blog'] : [])].map((path) => ({ path })),
      ...(await this.categoriesService.tree()).all.map(({ slug }) => ({ path: pathOf('category', slug) })),
      ...posts.map(({ slug, updatedAt }) => ({ path: pathOf('post', slug), updatedAt })),
      ...pages
        .filter(({ purpose }) => purpose !== 'home')
        .map(({ slug, updatedAt }) => ({ path: pathOf('page', slug), updatedAt })),
    ];
  }

  private urlSet(entries: Entry[]): StreamableFile {
    const urls = entries.map(
      ({ path, updatedAt }) =>
        xml`<url><loc>${this.settings.PUBLIC_URL + path}</loc>${updatedAt && xml`<lastmod>${updatedAt.toISOString()}</lastmod>`}</url>\n`,
    );
    return asFile(xml`<urlset xmlns="${NAMESPACE}">\n${urls}</urlset>`);
  }
}

function asFile(root: Html): StreamableFile {
  const text = xmlText(xml`<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`);
  return new StreamableFile(Buffer.from(text), { type: 'application/xml; charset=utf-8' });
}
