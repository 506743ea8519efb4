import { Injectable } from '@nestjs/common';
import { truncate } from '#core/common/fold.js';
import { type Html, html } from '#core/common/html.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { PRODUCT_STATUSES } from '#modules/catalog/products/product.entity.js';
import { type ProductDto, ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import { counted, type Format } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, choiceFilter, link, listing, muted, SEARCH, type TableColumn } from '#web/kit/widgets.js';
import { categoryChoices, imageSource } from '../catalog-parts.js';
import { selectColumn, selectionBar } from '../selection.js';

@Injectable()
export class ProductListPage {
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
    const mayWrite = visit.may('products:write');
    const start = [
      mayWrite && link('/admin/products/new', 'Create one.'),
      visit.may('products:import') && html` ${link('/admin/imports', 'Import a file.')}`,
    ];
    const list = listing(
      visit,
      page,
      [...(mayWrite ? [selectColumn<ProductDto>(({ name }) => name)] : []), ...productColumns(visit.format)],
      html`No products yet. ${start}`,
      filters,
    );
    const bar =
      mayWrite &&
      page.items.length > 0 &&
      selectionBar([['Change price, status or category', '/admin/products/change']]);
    return {
      title: 'Products',
      actions: mayWrite && button('/admin/products/new', 'New product'),
      body: card(undefined, list, bar),
    };
  }
}

export function productColumns(format: Format): TableColumn<ProductDto>[] {
  const title = ({ id, name, images: [image] }: ProductDto): Html => {
    const thumb = image
      ? html`<img class="thumb" src="${imageSource(image)}" alt="" loading="lazy" />`
      : html`<span class="thumb" aria-hidden="true">${truncate(name, 1)}</span>`;
    return html`<span class="product">${thumb}${link(`/admin/products/${id}`, name)}</span>`;
  };
  const stock = ({ variants }: ProductDto): Html | string =>
    variants.every((variant) => variant.stock === null)
      ? muted('Not counted')
      : `${sumOf(variants.map((variant) => variant.stock ?? 0))} in stock`;
  return [
    ['Product', title],
    ['Status', (product) => badge(product.status)],
    ['Variants', (product) => counted(product.variants.length, 'variant'), 'nowrap'],
    ['Stock', stock, 'nowrap'],
    ['Price', (product) => priceRange(product, format), 'number'],
  ];
}

function priceRange({ variants }: ProductDto, format: Format): string {
  const prices = variants.flatMap(({ price, archived }) => (archived ? [] : (price ?? [])));
  if (prices.length === 0) return format.money(null);
  return [...new Set([Math.min(...prices), Math.max(...prices)])].map((price) => format.money(price)).join(' – ');
}
