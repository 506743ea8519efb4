import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { Settings } from '#core/config/settings.js';
import { together } from '#core/database/together.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { price, type Priced } from '#modules/pricing/price.js';
import { type Buyer, PricingService } from '#modules/pricing/pricing.service.js';
import { PricingSources, type SourceAnswers } from '#modules/pricing/sources/pricing-sources.js';
import type { LineRecord } from '../order-record.js';
import { toQuoteLineDto } from '../order-view.js';
import type { QuoteDto } from '../orders.dto.js';
import { buyerOfAccount } from './buyer.js';
import type { QuoteRequestDto } from './cart.dto.js';
import { assertWithinLimit, type CartLine, factsOf, linesOf, toLineRecords } from './cart.js';

/** What a buyer chooses beside the items, and that changes the price. */
export type CartChoices = Pick<QuoteRequestDto, 'shippingAddress' | 'shippingMethodId' | 'discountCode'>;

export interface PricedCart extends Omit<Priced<CartLine>, 'lines'> {
  currency: string;
  lines: LineRecord[];
  discountId: string | null;
}

/** Reads what a cart's price depends on, and prices it. It locks and reserves nothing. */
@Injectable()
export class CartPricingService {
  constructor(
    private readonly variantsService: VariantsService,
    private readonly pricingService: PricingService,
    private readonly pricingSources: PricingSources,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly settings: Settings,
  ) {}

  async quote(caller: Caller | undefined, request: QuoteRequestDto): Promise<QuoteDto> {
    // Only to refuse the values that an order would.
    this.customFieldRegistry.merge('order', {}, request.customFields, 'customer');
    const buyer = caller && buyerOfAccount(caller);
    const { currency, lines, totals, shippingMethods } = await this.price(request, buyer);
    return { currency, items: lines.map(toQuoteLineDto), ...totals, shippingMethods };
  }

  /** Whether pricing calls a plugin's shipping or tax source. */
  get hasSources(): boolean {
    return this.pricingSources.exist;
  }

  /** No source is called inside a unit of work. If there are any, price the cart before it too, with the same `answers`. */
  price(request: QuoteRequestDto, buyer: Buyer | undefined, answers?: SourceAnswers): Promise<PricedCart> {
    const reading = this.variantsService
      .offers(
        request.items.map((item) => item.variantId),
        buyer?.customerId,
      )
      .then((offers) => linesOf(request.items, offers, this.settings.store.currency));
    return this.priceLines(reading, request, buyer, answers);
  }

  /** `reading` may still be under way, so that it shares a round trip with the store's terms. */
  async priceLines(
    reading: Promise<CartLine[]>,
    request: CartChoices,
    buyer: Buyer | undefined,
    answers: SourceAnswers = new Map(),
  ): Promise<PricedCart> {
    const { shippingAddress, discountCode } = request;
    const { currency } = this.settings.store;
    const [goods, terms] = await together(
      reading,
      this.pricingService.termsFor(shippingAddress?.country, discountCode, buyer),
    );
    const customerId = buyer?.customerId ?? null;
    const sourced =
      shippingAddress &&
      (await this.pricingSources.ask(factsOf(goods, { currency, shippingAddress, customerId }), answers));
    const priced = price(goods, { ...terms, ...sourced }, request);
    assertWithinLimit(priced.totals.total, currency);
    return { ...priced, currency, lines: toLineRecords(priced), discountId: terms.discountId };
  }
}
