import { Injectable } from '@nestjs/common';
import {
  DISCOUNT_DEFAULTS,
  DiscountChangesDto,
  DiscountQuery,
  NewDiscountDto,
} from '#modules/pricing/discounts/discounts.dto.js';
import { DiscountsService } from '#modules/pricing/discounts/discounts.service.js';
import { NewPromotionDto, PromotionChangesDto, PromotionQuery } from '#modules/pricing/promotions/promotions.dto.js';
import { PROMOTION_DEFAULTS, PromotionsService } from '#modules/pricing/promotions/promotions.service.js';
import { editorView } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, listing, SEARCH } from '#web/kit/widgets.js';
import { discountColumns, DiscountFields } from './discount-fields.js';
import { editLink } from './edit-link.js';

const CODES = '/admin/discounts';
const PROMOTIONS = '/admin/promotions';

/** The pages for discount codes and promotions. */
@Injectable()
export class DiscountPages {
  constructor(
    private readonly discountsService: DiscountsService,
    private readonly promotionsService: PromotionsService,
    private readonly discountFields: DiscountFields,
  ) {}

  @WebPage(CODES, 'pricing:read', { menu: ['Pricing', 'Discounts', 10] })
  async listCodes(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.discountsService.list(visit.listQuery(DiscountQuery, ['q'])),
      [
        ['Code', ({ id, code }) => editLink(visit, `${CODES}/${id}`, code)],
        ...discountColumns(visit.format),
        ['Uses', ({ uses, usageLimit }) => (usageLimit ? `${uses} of ${usageLimit}` : uses), 'number'],
      ],
      'No discounts yet. Create a code that customers can enter at checkout.',
      [SEARCH],
    );
    const actions = visit.may('pricing:write') && button(`${CODES}/new`, 'New discount');
    return { title: 'Discounts', actions, body: card(undefined, list) };
  }

  @WebPage(`${CODES}/:id`, 'pricing:write')
  async editCode(visit: Visit): Promise<View> {
    const saved = visit.isNew ? undefined : await this.discountsService.get(visit.id());
    return editorView(visit, {
      noun: 'discount',
      list: ['Discounts', CODES],
      dtos: [NewDiscountDto, DiscountChangesDto],
      defaults: DISCOUNT_DEFAULTS,
      fields: [
        { name: 'code', hint: 'Customers may type it in any letter case.' },
        ...(await this.discountFields.of(saved, visit.sent)),
      ],
      service: this.discountsService,
      prepare: (values) => this.discountFields.fromForm(values),
      titleOf: ({ code }) => code,
    });
  }

  @WebPage(PROMOTIONS, 'pricing:read', { menu: ['Pricing', 'Promotions', 12] })
  async listPromotions(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.promotionsService.list(visit.listQuery(PromotionQuery, ['q'])),
      [['Name', ({ id, name }) => editLink(visit, `${PROMOTIONS}/${id}`, name)], ...discountColumns(visit.format)],
      'No promotions yet. A promotion needs no code: every cart that fits gets it.',
      [SEARCH],
    );
    const actions = visit.may('pricing:write') && button(`${PROMOTIONS}/new`, 'New promotion');
    return { title: 'Promotions', actions, body: card(undefined, list) };
  }

  @WebPage(`${PROMOTIONS}/:id`, 'pricing:write')
  async editPromotion(visit: Visit): Promise<View> {
    const saved = visit.isNew ? undefined : await this.promotionsService.get(visit.id());
    return editorView(visit, {
      noun: 'promotion',
      list: ['Promotions', PROMOTIONS],
      dtos: [NewPromotionDto, PromotionChangesDto],
      defaults: PROMOTION_DEFAULTS,
      fields: [
        { name: 'name', hint: 'Customers see it.' },
        ...(await this.discountFields.of(saved, visit.sent)),
        { name: 'combinesWithCodes', kind: 'checkbox', label: 'Also for carts that have a discount code' },
      ],
      service: this.promotionsService,
      prepare: (values) => this.discountFields.fromForm(values),
      titleOf: ({ name }) => name,
    });
  }
}
