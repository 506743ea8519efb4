import { EXAMPLE_ID } from '#core/common/ids.js';
import type { NewProductDto } from '#modules/catalog/products/products.dto.js';

const BLUE_MUG = { id: EXAMPLE_ID, sku: 'DEMO-MUG-BLUE', options: { Colour: 'Blue' }, price: 1999, stock: 100 };

/** The demo store's products, by category. */
const DEMO_STORE: Record<string, NewProductDto[]> = {
  Kitchen: [
    {
      name: 'Stoneware mug',
      description:
        'A speckled glaze over a bare clay foot, with a handle that takes three fingers. Holds 350 ml, and goes in the dishwasher.',
      attributes: { Material: ['Stoneware'] },
      variants: [BLUE_MUG, { sku: 'DEMO-MUG-SAND', options: { Colour: 'Sand' }, price: 1999, stock: 10 }],
    },
    {
      name: 'Cast-iron pan',
      description:
        'Seasoned, 26 cm across, and at home on any hob or in the oven. Dry it after use, and it will outlast the kitchen.',
      attributes: { Material: ['Cast iron'] },
      variants: [{ sku: 'DEMO-PAN', price: 4500, compareAtPrice: 5500, stock: 20 }],
    },
    {
      name: 'Crème brûlée dish',
      description: 'Shallow porcelain that stands a blowtorch. It is 12 cm wide, for plenty of crust.',
      attributes: { Material: ['Porcelain'] },
      variants: [{ sku: 'DEMO-DISH', price: 650, stock: 48 }],
    },
  ],
  Stationery: [
    {
      name: 'Linen notebook',
      description: '160 lined pages that lie flat, with a ribbon to keep your place and a band to keep it shut.',
      attributes: { Material: ['Linen'] },
      variants: [
        { sku: 'DEMO-NOTE-A5', options: { Size: 'A5' }, price: 1400, stock: 60 },
        { sku: 'DEMO-NOTE-A4', options: { Size: 'A4' }, price: 2200, stock: 0 },
      ],
    },
    {
      name: 'Printable wall calendar',
      description: 'A download, so its stock is not tracked.',
      variants: [{ sku: 'DEMO-CALENDAR', price: 300 }],
    },
  ],
  Garden: [
    {
      name: 'Copper watering can',
      description: 'One litre, with a long spout for house plants. The copper darkens over the years.',
      attributes: { Material: ['Copper'] },
      variants: [{ sku: 'DEMO-CAN', price: 3800, stock: 15 }],
    },
  ],
};

export const MAX_DEMO_PRODUCTS = 10_000;

/** The first `count` products. Beyond those above, they repeat with a number in their names and SKUs. */
export function demoProducts(count?: number): (NewProductDto & { category: string })[] {
  const originals = Object.entries(DEMO_STORE).flatMap(([category, products]) =>
    products.map((product) => ({ ...product, category })),
  );
  const copies = Array.from({ length: Math.ceil((count ?? 0) / originals.length) }, (_, index) => index + 2).flatMap(
    (number) =>
      originals.map((product) => ({
        ...product,
        name: `${product.name} no. ${number}`,
        variants: product.variants.map((variant) => ({ ...variant, id: undefined, sku: `${variant.sku}-${number}` })),
      })),
  );
  return [...originals, ...copies].slice(0, count ?? originals.length);
}
