import { Injectable } from '@nestjs/common';
import { truncate } from '#core/common/fold.js';
import { html } from '#core/common/html.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { PRODUCT_STATUSES } from '#modules/catalog/products/product.entity.js';
import { NewProductDto, type ProductDto, ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import type { Format } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, choiceFilter, columns, link, listing, muted, SEARCH } from '#web/kit/widgets.js';
import { categoryChoices, imageSource, OPENING_STOCK, productFields, VARIANT_FIELDS } from './catalog-parts.js';

@Injectable()
export class ProductListPages {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
  ) {}

  @WebPage('/admin/products', 'products:read', { menu: ['Catalogue', 'Products', 10] })
  async list(visit: Visit): Promise<View> {
    const filters = [
      { ...SEARCH, label: 'Name, SKU or barcode' },
      choiceFilter('status', PRODUCT_STATUSES),
      choiceFilter('category', await categoryChoices(this.categoriesService)),
      choiceFilter(
        'inStock',
        [
          ['true', 'In stock'],
          ['false', 'Sold out'],
        ],
        'Stock',
      ),
    ];
    const page = await this.productsService.list(
      visit.user,
      visit.listQuery(
        ProductQuery,
        filters.map(({ name }) => name),
        { status: 'any' },
      ),
    );
    const list = listing(
      visit,
      page,
      [
        [
          'Product',
          ({ id, name, images: [image] }) =>
            html`<span class="product"
              >${image ? html`<img class="thumb" src="${imageSource(image)}" alt="" loading="lazy" />` : html`<span class="thumb" aria-hidden="true">${truncate(name, 1)}</span>`}${link(`/admin/products/${id}`, name)}</span
            >`,
        ],
        ['Status', (product) => badge(product.status)],
        ['Variants', (product) => product.variants.length, 'number'],
        [
          'Stock',
          ({ variants }) =>
            variants.every(({ stock }) => stock === null)
              ? muted('Not counted')
              : sumOf(variants.map(({ stock }) => stock ?? 0)),
          'number',
        ],
        ['Price', (product) => priceRange(product, visit.format), 'number'],
      ],
      html`No products yet. ${link('/admin/products/new', 'Create one')}, or ${link('/admin/imports', 'import a file')}.`,
      filters,
    );
    return {
      title: 'Products',
      actions: visit.may('products:write') ? button('/admin/products/new', 'New product') : undefined,
      body: card(undefined, list),
    };
  }

  @WebPage('/admin/products/new', 'products:write')
  async create(visit: Visit): Promise<View> {
    const form = visit.form({
      submit: 'Create the product',
      dto: NewProductDto,
      fields: [...productFields(await categoryChoices(this.categoriesService)), ...VARIANT_FIELDS, OPENING_STOCK],
      prepare: ({ name, description, status, categoryId, ...variant }) => ({
        name,
        description,
        status,
        categoryId,
        variants: [variant],
      }),
      run: async (product) => ({
        to: `/admin/products/${(await this.productsService.create(visit.user.id, product)).id}`,
        notice: 'The product is created. Add images and more variants here.',
      }),
    });
    return { title: 'New product', back: ['Products', '/admin/products'], body: columns([card(undefined, form)], []) };
  }
}

function priceRange({ variants }: ProductDto, format: Format): string {
  const prices = variants.flatMap(({ price, archived }) => (archived ? [] : (price ?? [])));
  if (prices.length === 0) return format.money(null);
  return [...new Set([Math.min(...prices), Math.max(...prices)])].map((price) => format.money(price)).join(' – ');
}
