import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import type { DiscountRule } from './discounts/apply-discounts.js';
import { CodeGuesses } from './discounts/code-guesses.js';
import { DiscountsRepository } from './discounts/discounts.repository.js';
import type { Terms } from './price.js';
import { DiscountNotApplicable, DiscountUsedUp } from './pricing.errors.js';
import { type Buyer, PricingRepository, type TermsQuery } from './pricing.repository.js';

export type { Buyer };

/** The discounts whose uses an order counts against: its code, and its promotions that have a limit. */
export interface DiscountUses {
  discountId: string | null;
  promotionIds: string[];
}

export const NO_USES: DiscountUses = { discountId: null, promotionIds: [] };

/** What orders ask of pricing. */
@Injectable()
export class PricingService {
  constructor(
    private readonly pricingRepository: PricingRepository,
    private readonly discountsRepository: DiscountsRepository,
    private readonly codeGuesses: CodeGuesses,
    private readonly settings: Settings,
  ) {}

  /** Refuses a code that no cart could use. Its limits are only looked at here; `changeUses` decides. */
  async termsFor(
    country: string | undefined,
    code: string | undefined,
    buyer: Buyer | undefined,
    placed?: TermsQuery['placed'],
  ): Promise<Terms & { discountId: string | null }> {
    const { pricesIncludeTax, taxRounding, currency, netPricesWithoutTax, address } = this.settings.store;
    const home = netPricesWithoutTax && pricesIncludeTax && address;
    const homeCountry = home ? home.country : undefined;
    const { homeRates, ...terms } = await this.pricingRepository.terms({ country, homeCountry, code, buyer, placed });
    const { discount } = terms;
    if (code !== undefined) this.codeGuesses.count(code, { isKnown: discount !== null });
    if (code !== undefined && !discount) throw invalid(fault('discountCode', 'not_found', 'is not a known code'));
    if (discount?.current === false)
      throw DiscountNotApplicable.at('discountCode', 'This code is not valid at this time.');
    if (discount?.isForBuyer === false)
      throw DiscountNotApplicable.at('discountCode', 'This code is for certain customers, who must be signed in.');
    if (discount?.usedUp) throw DiscountUsedUp.at('discountCode');
    const isDomestic = terms.taxExemption?.kind === 'reverse_charge' && address?.country === country;
    return {
      ...{ ...terms, pricesIncludeTax, taxRounding, currency },
      taxExemption: isDomestic || !country ? null : terms.taxExemption,
      home: home ? { place: home, rates: homeRates } : undefined,
      discountId: discount?.id ?? null,
    };
  }

  /** The terms of a code that an order already uses, so its dates and limits no longer matter. */
  discountInUse(discountId: string): Promise<DiscountRule | null> {
    return this.discountsRepository.find(discountId, 'code');
  }

  /** Gives back the uses that an order no longer has, and takes its new ones. Each discount stays locked until the commit. */
  async changeUses(order: Buyer & { id: string }, from: DiscountUses, to: DiscountUses): Promise<void> {
    const [before, after] = [idsOf(from), idsOf(to)];
    for (const id of [...new Set([...before, ...after])].sort()) {
      if (!after.includes(id)) await this.pricingRepository.returnUse(id, order.id);
      else if (!before.includes(id) && !(await this.pricingRepository.takeUse(id, order.id, order)))
        throw id === to.discountId
          ? DiscountUsedUp.at('discountCode')
          : new DiscountUsedUp('A promotion has just run out. Price the cart again.');
    }
  }

  /** For an order that gave its uses back. A discount that was deleted since has no limit left to keep. */
  async retakeUses(order: Buyer & DiscountUses & { id: string }): Promise<void> {
    const deleted: string[] = [];
    for (const id of idsOf(order).sort()) if (!(await this.discountsRepository.findForEdit(id))) deleted.push(id);
    await this.changeUses(order, { discountId: null, promotionIds: deleted }, order);
  }

  /** Drops what is kept of a closed account's addresses, but for a keyed hash where a code is limited for each customer. */
  forget(emails: string[]): Promise<void> {
    return this.pricingRepository.forget(emails);
  }
}

function idsOf({ discountId, promotionIds }: DiscountUses): string[] {
  return promotionIds.concat(discountId ?? []);
}
