import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { DiscountCreated, DiscountDeleted, DiscountUpdated } from '../pricing.events.js';
import { DiscountTermsService } from './discount-terms.service.js';
import type { Discount } from './discount.entity.js';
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
    private readonly discountTermsService: DiscountTermsService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<DiscountDto> {
    return this.toDto(found(await this.discountsRepository.find(id, 'code'), 'discount'));
  }

  async list(query: DiscountQuery): Promise<Page<DiscountDto>> {
    return mapPage(await this.discountsRepository.list(query, 'code'), (discount) => this.toDto(discount));
  }

  create(values: NewDiscountDto): Promise<DiscountDto> {
    return this.unitOfWork.run(async () => {
      await this.discountTermsService.check(DISCOUNT_DEFAULTS, values);
      const discount = await this.discountsRepository.save({ ...DISCOUNT_DEFAULTS, ...values });
      this.events.publish(DiscountCreated, { id: discount.id, changes: valuesOf(discount, AUDITED) });
      return this.toDto(discount);
    });
  }

  update(id: string, changes: DiscountChangesDto, expected: ExpectedVersions): Promise<DiscountDto> {
    return this.unitOfWork.run(async () => {
      const discount = await this.lock(id, expected);
      await this.discountTermsService.check(discount, changes);
      this.events.publish(DiscountUpdated, { id, changes: changesOf<Discount>(discount, changes, AUDITED) });
      return this.toDto(await this.discountsRepository.save(changes, discount));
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
    const discount = found(await this.discountsRepository.findForEdit(id, 'code'), 'discount');
    assertVersion(discount, expected);
    return discount;
  }

  private toDto(discount: Discount): DiscountDto {
    return { ...this.discountTermsService.toDto(discount), code: discount.code ?? '' };
  }
}
