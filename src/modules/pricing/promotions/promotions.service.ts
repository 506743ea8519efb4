import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { DiscountTermsService } from '../discounts/discount-terms.service.js';
import { Discount } from '../discounts/discount.entity.js';
import { DISCOUNT_DEFAULTS, DISCOUNT_OPTIONS } from '../discounts/discounts.dto.js';
import { DiscountsRepository } from '../discounts/discounts.repository.js';
import { PromotionCreated, PromotionDeleted, PromotionUpdated } from '../pricing.events.js';
import { NewPromotionDto, PromotionChangesDto, PromotionDto, PromotionQuery } from './promotions.dto.js';

const AUDITED: (keyof NewPromotionDto)[] = ['name', 'combinesWithCodes', ...DISCOUNT_OPTIONS];
/** Each order reads them all. */
const MAX_ACTIVE = 500;

export const PROMOTION_DEFAULTS = { ...DISCOUNT_DEFAULTS, combinesWithCodes: true };

@Injectable()
export class PromotionsService {
  constructor(
    private readonly discountsRepository: DiscountsRepository,
    private readonly discountTermsService: DiscountTermsService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<PromotionDto> {
    return this.toDto(found(await this.discountsRepository.find(id, 'promotion'), 'promotion'));
  }

  async list(query: PromotionQuery): Promise<Page<PromotionDto>> {
    return mapPage(await this.discountsRepository.list(query, 'promotion'), (promotion) => this.toDto(promotion));
  }

  create(values: NewPromotionDto): Promise<PromotionDto> {
    return this.unitOfWork.run(async () => {
      await this.discountTermsService.check(PROMOTION_DEFAULTS, values);
      const promotion = await this.save({ ...PROMOTION_DEFAULTS, ...values });
      this.events.publish(PromotionCreated, { id: promotion.id, changes: valuesOf(promotion, AUDITED) });
      return this.toDto(promotion);
    });
  }

  update(id: string, changes: PromotionChangesDto, expected: ExpectedVersions): Promise<PromotionDto> {
    return this.unitOfWork.run(async () => {
      const promotion = await this.lock(id, expected);
      await this.discountTermsService.check(promotion, changes);
      this.events.publish(PromotionUpdated, { id, changes: changesOf<Discount>(promotion, changes, AUDITED) });
      return this.toDto(await this.save(changes, promotion));
    });
  }

  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const promotion = await this.lock(id, expected);
      await this.discountsRepository.delete(id);
      this.events.publish(PromotionDeleted, { id, changes: valuesOf(promotion, AUDITED, { deleted: true }) });
    });
  }

  private async save(changes: Partial<Discount>, row?: Discount): Promise<Discount> {
    if (changes.active && !row?.active && (await this.discountsRepository.countActivePromotions()) >= MAX_ACTIVE)
      throw invalid(fault('active', 'too_many', `must be false: at most ${MAX_ACTIVE} promotions can be active`));
    return this.discountsRepository.save(changes, row);
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<Discount> {
    const promotion = found(await this.discountsRepository.findForEdit(id, 'promotion'), 'promotion');
    assertVersion(promotion, expected);
    return promotion;
  }

  private toDto(promotion: Discount): PromotionDto {
    const { name, combinesWithCodes } = promotion;
    return { ...this.discountTermsService.toDto(promotion), name: name ?? '', combinesWithCodes };
  }
}
