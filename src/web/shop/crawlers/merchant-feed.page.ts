import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { truncate } from '#core/common/fold.js';
import type { Html } from '#core/common/html.js';
import { formatMoney } from '#core/common/money.js';
import { pathOf } from '#core/common/shop-paths.js';
import { xml, xmlText } from '#core/common/xml.js';
import { Settings } from '#core/config/settings.js';
import { allPages } from '#core/database/paging/page.dto.js';
import { type Limit, RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import type { CategoryTree } from '#modules/catalog/categories/category-tree.js';
import { type ProductDto, ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import type { VariantDto } from '#modules/catalog/variants/variants.dto.js';
import { titleOf } from '#modules/orders/order-text.js';
import { ShopPage } from '#web/kit/page.js';
import { imageOf } from '#web/kit/theme/pictures.js';
import { brandOf, descriptionTextOf, formerPriceOf, gtinOf, isAvailable } from '../products/offer.js';

/** Each reads the whole catalogue. */
const DOWNLOADS: Limit = { name: 'merchant feeds', tries: 10, seconds: 600 };

/** The catalogue for Google Merchant Center: RSS 2.0, with an item for each variant that has a price. */
@Injectable()
export class MerchantFeedPage {
  constructor(
    private readonly productsService: ProductsService,
    private readonly categoriesService: CategoriesService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
  ) {}

  @ShopPage('/feeds/google.xml')
  async show(): Promise<StreamableFile> {
    await this.rateLimits.count(DOWNLOADS, this.requestContext.network);
    const chunks = this.chunks(await this.categoriesService.tree());
    return new StreamableFile(Readable.from(chunks, { objectMode: false }), { type: 'application/xml; charset=utf-8' });
  }

  private async *chunks(tree: CategoryTree): AsyncGenerator<string> {
    const { store, PUBLIC_URL } = this.settings;
    yield xmlText(xml`<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:g="http://base.google.com/ns/1.0"><channel>
<title>${store.name}</title><link>${PUBLIC_URL}/</link><description>${store.name}</description>\n`);
    for await (const product of allPages((page) =>
      this.productsService.listFor('public', { ...new ProductQuery(), ...page }),
    ))
      yield xmlText(xml`${product.variants.map((variant) => this.item(product, variant, tree))}`);
    yield '</channel></rss>\n';
  }

  private item(product: ProductDto, variant: VariantDto, tree: CategoryTree): Html | false {
    const { id, currentPrice, currency, options, weightGrams } = variant;
    if (currentPrice === null) return false;
    const [formerPrice, gtin, brand, image] = [
      formerPriceOf(variant),
      gtinOf(product, variant),
      brandOf(product),
      imageOf(product, id),
    ];
    const option = (names: RegExp): string | undefined =>
      Object.entries(options).find(([name]) => names.test(name))?.[1];
    const hasSiblings = product.variants.length > 1;
    const fields = {
      id,
      item_group_id: hasSiblings && product.id,
      title: truncate(titleOf({ name: product.name, options }), 150),
      description: truncate(descriptionTextOf(product) || product.name, 5000),
      link: this.settings.PUBLIC_URL + pathOf('product', product.slug) + (hasSiblings ? `?variant=${id}` : ''),
      image_link: image?.url,
      additional_image_link: product.images
        .filter((other) => other !== image)
        .slice(0, 10)
        .map(({ url }) => url),
      // `backorder` would need a date, which the store does not know.
      availability: isAvailable(variant) && variant.stock !== 0 ? 'in_stock' : 'out_of_stock',
      price: formatMoney(formerPrice ?? currentPrice, currency),
      sale_price: formerPrice !== undefined && formatMoney(currentPrice, currency),
      brand: brand && truncate(brand, 70),
      gtin,
      identifier_exists: !gtin && 'no',
      color: option(/^(colou?r|farbe|couleur)$/i),
      size: option(/^(size|größe|taille|talla)$/i),
      product_type: tree
        .pathTo(product.categoryId ?? '')
        .map(({ name }) => name)
        .join(' > '),
      shipping_weight: weightGrams ? `${weightGrams} g` : undefined,
    };
    const elements = Object.entries(fields).flatMap(([name, values]) =>
      [values].flat().map((value) => value && xml`<g:${name}>${value}</g:${name}>`),
    );
    return xml`<item>${elements}</item>\n`;
  }
}
