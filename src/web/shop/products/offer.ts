import { plainText } from '#core/common/safe-html.js';
import { pathOf } from '#core/common/shop-paths.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';
import type { VariantDto } from '#modules/catalog/variants/variants.dto.js';
import { type Picture, pictureOf } from '#web/kit/theme/pictures.js';

// What a shopper is told of a product's price and stock. Nothing here does I/O.

export function isAvailable({ currentPrice, stock, backorder }: VariantDto): boolean {
  return currentPrice !== null && (stock === null || stock > 0 || backorder);
}

/** The price to strike out. There is none after a reduction that does not go below the 30 days before it. */
export function formerPriceOf({ currentPrice, price, compareAtPrice, priorPrice }: VariantDto): number | undefined {
  if (currentPrice === null || (priorPrice !== null && priorPrice <= currentPrice)) return undefined;
  return [compareAtPrice, price].find((other): other is number => other !== null && other > currentPrice);
}

export function descriptionTextOf({ description, descriptionFormat }: ProductDto): string {
  return descriptionFormat === 'html' ? plainText(description) : description;
}

export function brandOf({ attributes }: ProductDto): string | undefined {
  return Object.entries(attributes).find(([name]) =>
    /^(brand|vendor|manufacturer|marke|hersteller|marque|marca)$/i.test(name),
  )?.[1][0];
}

/** The barcode or ISBN, if it is a GTIN with a right check digit. */
export function gtinOf({ isbn }: ProductDto, { barcode }: VariantDto): string | undefined {
  const digits = barcode ?? isbn ?? '';
  if (!/^(\d{8}|\d{12,14})$/.test(digits)) return undefined;
  const sum = Array.from(digits)
    .reverse()
    .reduce((total, digit, place) => total + Number(digit) * (place % 2 === 0 ? 1 : 3), 0);
  return sum % 10 === 0 ? digits : undefined;
}

/** A product in a grid, as the theme's snippet `card` takes it. */
export interface Card {
  product: ProductDto;
  url: string;
  picture: Picture | undefined;
  price: number | null;
  formerPrice: number | undefined;
  priceVaries: boolean;
  isSoldOut: boolean;
}

/** It shows the lowest price of what can be bought. */
export function cardOf(product: ProductDto): Card {
  const available = product.variants.filter(isAvailable);
  const priced =
    available.length > 0 ? available : product.variants.filter(({ currentPrice }) => currentPrice !== null);
  const [cheapest] = priced.sort((a, b) => Number(a.currentPrice) - Number(b.currentPrice));
  const [image] = product.images;
  return {
    product,
    url: pathOf('product', product.slug),
    picture: image && pictureOf(image),
    price: cheapest?.currentPrice ?? null,
    formerPrice: cheapest && formerPriceOf(cheapest),
    priceVaries: priced.at(-1)?.currentPrice !== cheapest?.currentPrice,
    isSoldOut: available.length === 0 && cheapest !== undefined,
  };
}
