// A made-up shop whose words are spread as in real text: the nth most common is n times rarer than the first.
import { seeded } from './random.js';

const random = seeded(1);
const syllable = () =>
  random.pick('bcdfghklmnprstvw') + random.pick('aeiou') + random.pick(['', '', 'l', 'n', 'r', 's', 't']);
const WORDS = [
  ...new Set(Array.from({ length: 40_000 }, () => Array.from({ length: 2 + random.below(3) }, syllable).join(''))),
];

export const CATEGORIES = 20;
export const COLOURS = ['Black', 'White', 'Red', 'Blue', 'Green', 'Grey', 'Navy', 'Sand'];
export const SIZES = ['S', 'M', 'L'];
export const BRANDS = WORDS.slice(-200);
export const COMMON_WORDS = WORDS.slice(0, 60);

/** The product of that number. The most common word of the names is in about one of twelve. */
export function productAt(number) {
  const { fraction, below, pick, shuffled } = seeded(1 + ((number * 1_103_515_245 + 12_345) % 2_147_483_646));
  const words = (count, skipped) =>
    Array.from({ length: count }, () => WORDS[Math.floor(skipped * (WORDS.length / skipped) ** fraction()) - 1]).join(
      ' ',
    );
  return {
    ...{ slug: `item-${number}`, name: words(2 + below(3), 4), description: words(25, 1), brand: pick(BRANDS) },
    ...{
      category: `Type ${number % CATEGORIES}`,
      colour: pick(COLOURS),
      price: 5 + below(95),
      stocks: shuffled([0, 4, 9]),
    },
    sizes: number % 3 === 0 ? SIZES : [pick(SIZES)],
  };
}

/** Imports the products, of which one in three has three variants. */
export async function fill(admin, count) {
  const header = `Handle,Title,Body (HTML),Vendor,Type,Option1 Name,Option1 Value,Option2 Name,Option2 Value,Variant SKU,Variant Inventory Qty,Variant Price`;
  for (let from = 0; from < count; from += 50_000) {
    const rows = Array.from({ length: Math.min(50_000, count - from) }, (_, at) => {
      const { slug, name, description, brand, category, colour, price, stocks, sizes } = productAt(from + at);
      return sizes.map((size, index) => {
        const own = index === 0 ? [name, description, brand, category] : ['', '', '', ''];
        return [slug, ...own, 'Colour', colour, 'Size', size, `K${from + at}-${size}`, stocks[index], price].join();
      });
    });
    await admin.import([header, ...rows.flat()]);
  }
}
