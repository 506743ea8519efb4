import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { CodeGuesses } from './discounts/code-guesses.js';
import type { DiscountTerms } from './discounts/discount.entity.js';
import { DiscountsRepository } from './discounts/discounts.repository.js';
import type { Terms } from './price.js';
import { DiscountNotApplicable, DiscountUsedUp } from './pricing.errors.js';
import { type Buyer, PricingRepository } from './pricing.repository.js';

export type { Buyer };

/** What orders ask of pricing. */
@Injectable()
export class PricingService {
  constructor(
    private readonly pricingRepository: PricingRepository,
    private readonly discountsRepository: DiscountsRepository,
    private readonly codeGuesses: CodeGuesses,
    private readonly settings: Settings,
  ) {}

  /** Refuses a code that no cart could use. Its limits are only looked at here; `takeUse` decides. */
  async termsFor(
    country: string | undefined,
    code: string | undefined,
    buyer: Buyer | undefined,
  ): Promise<Terms & { discountId: string | null }> {
    const terms = await this.pricingRepository.terms(country, code, buyer);
    const { discount } = terms;
    if (code !== undefined) this.codeGuesses.count(code, { isKnown: discount !== null });
    if (code !== undefined && !discount) throw invalid(fault('discountCode', 'not_found', 'is not a known code'));
    if (discount?.current === false)
      throw DiscountNotApplicable.at('discountCode', 'This code is not valid at this time.');
    if (discount?.usedUp) throw DiscountUsedUp.at('discountCode');
    const { PRICES_INCLUDE_TAX: pricesIncludeTax, STORE_CURRENCY: currency } = this.settings;
    return { ...terms, discountId: discount?.id ?? null, pricesIncludeTax, currency };
  }

  /** The terms of a discount that an order already uses, so its dates and limits no longer matter. */
  discountInUse(discountId: string): Promise<DiscountTerms | null> {
    return this.discountsRepository.find(discountId);
  }

  /** The discount stays locked until the commit. */
  async takeUse(discountId: string, orderId: string, buyer: Buyer): Promise<void> {
    if (!(await this.pricingRepository.takeUse(discountId, orderId, buyer))) throw DiscountUsedUp.at('discountCode');
  }

  /** For an order that gave its use back. A discount that was deleted since has no limit left to keep. */
  async retakeUse(discountId: string, orderId: string, buyer: Buyer): Promise<void> {
    if (await this.discountsRepository.findForEdit(discountId)) await this.takeUse(discountId, orderId, buyer);
  }

  /** Call it with the order locked. */
  returnUse(orderId: string): Promise<void> {
    return this.pricingRepository.returnUse(orderId);
  }

  /** Drops what is kept of a closed account's addresses, but for a keyed hash where a code is limited for each customer. */
  forget(emails: string[]): Promise<void> {
    return this.pricingRepository.forget(emails);
  }
}
