import { fold } from '#core/common/fold.js';
import type { TaxClass } from '#modules/catalog/products/product.entity.js';

const NAMES: [TaxClass, RegExp][] = [
  ['reduced', /redu[cizt]|ermass|ridott|gereduceerd|понижен/],
  ['exempt', /zero|cero|exempt|steuerfrei|nultarief|нулев|^none$|^non.?taxable/],
  ['standard', /standard|default|^taxable|^parent$|^0$/],
];

/** The tax class that another shop's name for one stands for, if it is a usual name. */
export function taxClassNamed(name: string | null | undefined): TaxClass | undefined {
  return name ? NAMES.find(([, pattern]) => pattern.test(fold(name)))?.[0] : undefined;
}
