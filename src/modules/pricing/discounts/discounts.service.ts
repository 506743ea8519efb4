import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { DiscountCreated, DiscountDeleted, DiscountUpdated } from '../pricing.events.js';
import { codeKeyOf, type Discount } from './discount.entity.js';
import {
  DISCOUNT_DEFAULTS,
  DISCOUNT_OPTIONS,
  type DiscountChangesDto,
  type DiscountDto,
  type DiscountQuery,
  type NewDiscountDto,
} from './discounts.dto.js';
import { DiscountsRepository } from './discounts.repository.js';

const AUDITED: (keyof NewDiscountDto)[] = ['code', ...DISCOUNT_OPTIONS];

@Injectable()
export class DiscountsService {
  constructor(
    private readonly discountsRepository: DiscountsRepository,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<DiscountDto> {
    return this.toDto(found(await this.discountsRepository.find(id), 'discount'));
  }

  async list(query: DiscountQuery): Promise<Page<DiscountDto>> {
    return mapPage(await this.discountsRepository.list(query), (discount) => this.toDto(discount));
  }

  create(values: NewDiscountDto): Promise<DiscountDto> {
    return this.unitOfWork.run(async () => {
      const discount = await this.discountsRepository.save(checked({ ...DISCOUNT_DEFAULTS, ...values }));
      this.events.publish(DiscountCreated, { id: discount.id, changes: valuesOf(discount, AUDITED) });
      return this.toDto(discount);
    });
  }

  update(id: string, changes: DiscountChangesDto, expected: ExpectedVersions): Promise<DiscountDto> {
    return this.unitOfWork.run(async () => {
      const discount = await this.lock(id, expected);
      this.events.publish(DiscountUpdated, { id, changes: changesOf(discount, changes, AUDITED) });
      return this.toDto(await this.discountsRepository.save(checked({ ...discount, ...changes }), discount));
    });
  }

  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const discount = await this.lock(id, expected);
      await this.discountsRepository.delete(id);
      this.events.publish(DiscountDeleted, { id, changes: valuesOf(discount, AUDITED, { deleted: true }) });
    });
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<Discount> {
    const discount = found(await this.discountsRepository.findForEdit(id), 'discount');
    assertVersion(discount, expected);
    return discount;
  }

  private toDto(discount: Discount): DiscountDto {
    const dto: DiscountDto & Partial<Discount> = { ...discount, currency: this.settings.STORE_CURRENCY };
    delete dto.codeKey;
    return dto;
  }
}

/** Validates the rules that involve several fields, and adds the lookup key. */
function checked(discount: Required<NewDiscountDto>): Partial<Discount> {
  const { code, percentOff, amountOff, freeShipping, startsAt, endsAt } = discount;
  if (percentOff !== null && amountOff !== null)
    throw invalid(fault('amountOff', 'conflict', 'cannot be used together with percentOff'));
  if (!percentOff && !amountOff && !freeShipping)
    throw invalid(fault('percentOff', 'required', 'or amountOff must be above 0, unless shipping is free'));
  if (startsAt && endsAt && startsAt >= endsAt)
    throw invalid(fault('endsAt', 'out_of_range', 'must be after startsAt'));
  return { ...discount, codeKey: codeKeyOf(code) };
}
