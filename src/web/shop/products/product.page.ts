import { Injectable } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { pathOf } from '#core/common/shop-paths.js';
import { Settings } from '#core/config/settings.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { SalesService } from '#modules/catalog/sales/sales.service.js';
import type { VariantDto } from '#modules/catalog/variants/variants.dto.js';
import { MenusService } from '#modules/content/menus/menus.service.js';
import { type PageRedirect, ShopPage, type ThemePage } from '#web/kit/page.js';
import { imageOf, pictureOf } from '#web/kit/theme/pictures.js';
import { Slots } from '#web/kit/theme/slots.js';
import { Visit } from '#web/kit/visit.js';
import { breadcrumbData, movedTo, summaryOf } from '../page-parts.js';
import { cardOf, descriptionTextOf, formerPriceOf, isAvailable } from './offer.js';
import { pickersOf } from './option-pickers.js';
import { productData } from './product-data.js';

const RELATED = 4;

@Injectable()
export class ProductPage {
  constructor(
    private readonly productsService: ProductsService,
    private readonly salesService: SalesService,
    private readonly menusService: MenusService,
    private readonly slots: Slots,
    private readonly settings: Settings,
  ) {}

  @ShopPage('/products/:slug')
  async show(visit: Visit): Promise<ThemePage | PageRedirect> {
    const product = await this.productsService.get(visit.slug(), 'public');
    const { categories } = await this.menusService.navigation();
    const { id, name, variants, images, description, descriptionFormat } = product;
    const canonical = pathOf('product', product.slug);
    const moved = movedTo(visit, canonical);
    if (moved) return moved;

    const variant =
      variants.find((one) => one.id === visit.param('variant')) ?? variants.find(isAvailable) ?? variants[0];
    const first = imageOf(product, variant?.id);
    const breadcrumbs = categories
      .pathTo(product.categoryId ?? '')
      .map((category) => ({ label: category.name, url: pathOf('category', category.slug) }));
    const related = await this.salesService.relatedTo(product, 'public', RELATED);
    const { PUBLIC_URL } = this.settings;
    return {
      template: 'pages/product',
      title: product.seoTitle ?? name,
      description: product.seoDescription ?? (summaryOf(descriptionTextOf(product)) || name),
      canonical,
      type: 'product',
      imageUrl: first?.url,
      structuredData: [
        productData(product, PUBLIC_URL),
        breadcrumbData([...breadcrumbs, { label: name, url: canonical }], PUBLIC_URL),
      ],
      data: {
        product,
        variant,
        breadcrumbs,
        offer: variant && this.offerOf(product, variant),
        pickers: variant ? pickersOf(product, variant) : [],
        pictures: (first ? [first, ...images.filter((image) => image !== first)] : []).map(pictureOf),
        // It was sanitized when it was stored.
        descriptionHtml: descriptionFormat === 'html' && new Html(description),
        attributes: Object.entries(product.attributes).map(([label, values]) => ({ label, text: values.join(', ') })),
        related: related.items.map(cardOf),
        hiddenFields: visit.hiddenFields('add'),
        slot: await this.slots.render('product', visit, id),
      },
    };
  }

  private offerOf({ maxPerOrder }: ProductDto, variant: VariantDto): object {
    const { currentPrice: price, priorPrice, stock, backorder } = variant;
    const limits = [maxPerOrder, backorder ? null : stock].filter((limit) => limit !== null);
    return {
      price,
      formerPrice: formerPriceOf(variant),
      priorPrice: price !== null && priorPrice !== null && priorPrice > price ? priorPrice : undefined,
      isAvailable: isAvailable(variant),
      isBackordered: stock === 0 && backorder,
      isLow: stock !== null && stock > 0 && stock <= 5 && !backorder,
      maxQuantity: limits.length > 0 ? Math.min(...limits) : undefined,
    };
  }
}
