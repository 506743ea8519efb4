import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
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
    if (code !== undefined && !discount) throw invalid(fault('discountCode', 'not_found', 'is not a known code'));
    if (discount?.current === false)
      throw DiscountNotApplicable.at('discountCode', 'This code is not valid at this time.');
    if (discount?.usedUp) throw DiscountUsedUp.at('discountCode');
    return { ...terms, discountId: discount?.id ?? null, pricesIncludeTax: this.settings.PRICES_INCLUDE_TAX };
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

  /** Drops what is kept of a closed account's addresses. */
  forget(emails: string[]): Promise<void> {
    return this.pricingRepository.forget(emails);
  }
}
