import { hash } from 'node:crypto';
import { MoneyField, TextField } from '#core/validation/fields.js';
import { validate } from '#core/validation/validate.js';
import { AppliedRateDto, ShippingOfferDto } from '../totals.dto.js';
import type { CartFacts, TaxRates } from './source.js';

// A source's answer is held to the rules of a request's body. Fields that it has beyond these are dropped.

class Offer {
  @TextField({ max: 100 })
  code!: string;

  @TextField({ max: 200 })
  name!: string;

  @MoneyField()
  price!: number;
}

const MAX_OFFERS = 100;

export function checkedOffers(source: string, answer: unknown): ShippingOfferDto[] {
  if (!Array.isArray(answer) || answer.length > MAX_OFFERS)
    throw new Error(`It must give a list of at most ${MAX_OFFERS} offers.`);
  const offers = Array.from(answer, (offer, index) => {
    const { code, name, price } = Object(offer) as Offer;
    return validate(Offer, { code, name, price }, { prefix: `${index}.` });
  });
  if (new Set(offers.map(({ code }) => code)).size < offers.length) throw new Error('Two offers have the same code.');
  return offers.map(({ code, name, price }) => ({ id: idOf(source, code), name, price, source, code }));
}

export function checkedRates(cart: CartFacts, answer: unknown): TaxRates {
  const { items, shipping } = Object(answer) as Record<string, unknown>;
  if (!Array.isArray(items) || items.length !== cart.items.length)
    throw new Error(`items must have a rate or null for each of the cart's ${cart.items.length} items.`);
  return {
    items: Array.from(items, (rate, index) => checkedRate(rate, `items.${index}.`)),
    shipping: checkedRate(shipping, 'shipping.'),
  };
}

function checkedRate(rate: unknown, prefix: string): AppliedRateDto | null {
  if (rate === null) return null;
  const { name, percent } = Object(rate) as AppliedRateDto;
  const checked = validate(AppliedRateDto, { name, percent }, { prefix });
  return { name: checked.name, percent: checked.percent };
}

/** A UUID of version 8 that is the same in every quote, so that an order can name the offer as `shippingMethodId`. */
function idOf(source: string, code: string): string {
  return hash('sha256', `${source} ${code}`).replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}
