import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { CustomerGroupsService } from '#modules/users/customer-groups/customer-groups.service.js';
import { Discount } from './discount.entity.js';
import { DISCOUNT_DEFAULTS, DISCOUNT_OPTIONS, DiscountTermsDto } from './discounts.dto.js';

type DiscountTerms = Pick<Discount, keyof typeof DISCOUNT_DEFAULTS>;

/** What saving and showing a code and a promotion have in common. */
@Injectable()
export class DiscountTermsService {
  constructor(
    private readonly customerGroupsService: CustomerGroupsService,
    private readonly settings: Settings,
  ) {}

  /** Checks the rules that involve several fields. */
  async check(before: DiscountTerms, changes: Partial<DiscountTerms>): Promise<void> {
    const { percentOff, amountOff, buy, get, freeShipping, shippingMethodIds, startsAt, endsAt } = {
      ...before,
      ...changes,
    };
    const [first, second] = Object.entries({ percentOff, amountOff, buy }).filter(([, value]) => value !== null);
    if (first && second) throw invalid(fault(second[0], 'conflict', `cannot be used together with ${first[0]}`));
    if ((buy === null) !== (get === null))
      throw invalid(fault(buy === null ? 'buy' : 'get', 'required', 'is required: buy and get go together'));
    if (!percentOff && !amountOff && !buy && !freeShipping)
      throw invalid(fault('percentOff', 'required', 'or amountOff must be above 0, unless units or shipping are free'));
    if (shippingMethodIds.length > 0 && !freeShipping)
      throw invalid(fault('shippingMethodIds', 'conflict', 'needs freeShipping'));
    if (startsAt && endsAt && startsAt >= endsAt)
      throw invalid(fault('endsAt', 'out_of_range', 'must be after startsAt'));
    if (changes.customerGroupId && changes.customerGroupId !== before.customerGroupId)
      await this.customerGroupsService.assertExists(changes.customerGroupId);
  }

  toDto(discount: Discount): DiscountTermsDto {
    const { id, version, createdAt, updatedAt, uses } = discount;
    const terms = Object.fromEntries(DISCOUNT_OPTIONS.map((field) => [field, discount[field]])) as DiscountTerms;
    return { id, version, createdAt, updatedAt, ...terms, uses, currency: this.settings.store.currency };
  }
}
