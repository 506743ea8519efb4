import { readFile } from 'node:fs/promises';
import type { PreparedImage } from '#modules/catalog/images/prepare-image.js';

/** Each picture's file, its alt text, and the variant that it shows, by the product's first SKU. */
const PICTURES: Record<string, [file: string, alt: string, sku?: string][] | undefined> = {
  'DEMO-MUG-BLUE': [
    ['mug-blue', 'A blue mug of coffee', 'DEMO-MUG-BLUE'],
    ['mug-sand', 'A sand-coloured mug of coffee', 'DEMO-MUG-SAND'],
  ],
  'DEMO-PAN': [['pan', 'A black pan with a fried egg']],
  'DEMO-DISH': [['dish', 'A white fluted dish of crème brûlée']],
  'DEMO-NOTE-A5': [
    ['notebook', 'A green notebook beside a pencil'],
    ['notebook-open', 'The notebook lying open, with lined pages'],
  ],
  'DEMO-CALENDAR': [['calendar', 'A calendar with a landscape, on a wall']],
  'DEMO-CAN': [['can', 'A copper watering can beside a plant']],
};

/** As scripts/draw-demo-pictures.js makes them. */
const SIDE = 1200;

/** The pictures of a demo product. `sku` is that of its first variant, and may end in a copy's number. */
export function demoPictures(sku: string): Promise<(PreparedImage & { alt: string; sku?: string })[]> {
  const [, original = '', suffix = ''] = /^(.*?)(-\d+)?$/.exec(sku) ?? [];
  const read = (name: string): Promise<Buffer> => readFile(new URL(`pictures/${name}.webp`, import.meta.url));
  return Promise.all(
    (PICTURES[original] ?? []).map(async ([file, alt, shown]) => ({
      ...{ full: await read(file), thumbnail: await read(`${file}-thumb`), width: SIDE, height: SIDE },
      alt,
      sku: shown && shown + suffix,
    })),
  );
}
