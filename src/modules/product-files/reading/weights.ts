import { MAX_WEIGHT_GRAMS } from '#modules/catalog/variants/variants.dto.js';
import type { Line } from './read-lines.js';
import type { Sheet } from './sheet.js';

const GRAMS = { g: 1, kg: 1000, oz: 28.349523125, lb: 453.59237 };
export type WeightUnit = keyof typeof GRAMS;
export const WEIGHT_UNITS = Object.keys(GRAMS) as WeightUnit[];

const UNIT_IN_HEADER = /[([]\s*(g|kg|oz|lb|г|кг)s?\.?\s*[)\]]/i;

/** The field `weight` in grams. Its unit is that of its header, or else the chosen one. A weight of 0 is none. */
export function gramsOf(sheet: Sheet, line: Line, chosen: WeightUnit | undefined): number | null | undefined {
  const text = sheet.number(line, 'weight');
  if (text === undefined) return undefined;
  if (text === null || Number(text) === 0) return null;
  const named = UNIT_IN_HEADER.exec(sheet.header('weight')?.normalize('NFKC') ?? '')?.[1]
    ?.toLowerCase()
    .replace('к', 'k')
    .replace('г', 'g');
  const unit = (named as WeightUnit | undefined) ?? chosen;
  if (!unit) {
    sheet.warnOnce(
      'weight',
      'The file does not say the unit of its weights, so they were left out. Give it as "weightUnit" (--weight-unit).',
    );
    return undefined;
  }
  const grams = Math.round(Number(text) * GRAMS[unit]);
  if (grams >= 0 && grams <= MAX_WEIGHT_GRAMS) return grams;
  sheet.warn(line, 'weight', 'The cell was skipped: it is not a weight.');
  return undefined;
}
