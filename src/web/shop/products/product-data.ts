import { toDecimal } from '#core/common/money.js';
import { pathOf } from '#core/common/shop-paths.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';
import type { VariantDto } from '#modules/catalog/variants/variants.dto.js';
import { titleOf } from '#modules/orders/order-text.js';
import { summaryOf } from '../page-parts.js';
import { brandOf, descriptionTextOf, gtinOf } from './offer.js';

/** More would only make the page heavy. The merchant feed has them all. */
const MAX_OFFERS = 30;

/** The product in the words of schema.org, with an offer for each variant that has a price. */
export function productData(product: ProductDto, publicUrl: string): object {
  const { name, images, variants, currency } = product;
  const url = publicUrl + pathOf('product', product.slug);
  const [brand, [first]] = [brandOf(product), variants];
  const priced = variants.filter(({ currentPrice }) => currentPrice !== null).slice(0, MAX_OFFERS);
  return {
    '@context': 'https://schema.org',
    '@type': 'Product',
    name,
    url,
    description: summaryOf(descriptionTextOf(product), 1000) || undefined,
    image: images.slice(0, 5).map((image) => image.url),
    brand: brand && { '@type': 'Brand', name: brand },
    ...(first && variants.length === 1 && { sku: first.sku ?? undefined, gtin: gtinOf(product, first) }),
    offers: priced.map((variant) => ({
      '@type': 'Offer',
      name: titleOf({ name, options: variant.options }),
      sku: variant.sku ?? undefined,
      url: variants.length === 1 ? url : `${url}?variant=${variant.id}`,
      price: toDecimal(variant.currentPrice ?? 0, currency),
      priceCurrency: currency,
      availability: `https://schema.org/${availabilityOf(variant)}`,
    })),
  };
}

function availabilityOf({ stock, backorder }: VariantDto): string {
  if (stock === null || stock > 0) return 'InStock';
  return backorder ? 'BackOrder' : 'OutOfStock';
}
