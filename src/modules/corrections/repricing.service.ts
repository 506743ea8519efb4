import { Injectable } from '@nestjs/common';
import { countryName } from '#core/common/address.js';
import { found } from '#core/common/common.errors.js';
import { fold } from '#core/common/fold.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import type { AddressDto } from '#modules/orders/address.dto.js';
import type { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import { assertWithinLimit, type CartLine, factsOf, linesOf, toLineRecords } from '#modules/orders/checkout/cart.js';
import { assertTaxKnown } from '#modules/orders/checkout/new-order.js';
import type { LineRecord, OrderRecord } from '#modules/orders/order-record.js';
import { openUnits } from '#modules/orders/order-state.js';
import type { DiscountRule } from '#modules/pricing/discounts/apply-discounts.js';
import { ratesOf } from '#modules/pricing/price.js';
import { type DiscountUses, PricingService } from '#modules/pricing/pricing.service.js';
import { sumOf } from '#modules/pricing/shares.js';
import { PricingSources, type SourceAnswers } from '#modules/pricing/sources/pricing-sources.js';
import { regionFault } from '#modules/pricing/tax-rates/tax-table.js';
import type { TotalsDto } from '#modules/pricing/totals.dto.js';
import { SOURCE_PLACE, TABLE_PLACE } from './correction-rules.js';
import type { OrderChanges } from './corrections.dto.js';
import { TaxWouldChange } from './corrections.errors.js';
import { moved, type OwnLine, pricedAnew } from './repricing.js';

export interface Repriced {
  lines: LineRecord[];
  totals: Required<TotalsDto>;
  uses: DiscountUses;
}

/** Works out what a correction does to an order's amounts. It writes nothing. */
@Injectable()
export class RepricingService {
  constructor(
    private readonly variantsService: VariantsService,
    private readonly pricingService: PricingService,
    private readonly pricingSources: PricingSources,
  ) {}

  /** The parts of an address that this store's prices depend on. */
  get place(): readonly (keyof AddressDto)[] {
    return this.pricingSources.exist ? SOURCE_PLACE : TABLE_PLACE;
  }

  /** An unpaid order, priced again. Without new `items`, it keeps its unit prices and the promotions of its day. */
  async reprice(order: Readonly<OrderRecord>, changes: OrderChanges, answers: SourceAnswers): Promise<Repriced> {
    const { shippingAddress = order.shippingAddress, discountCode } = changes;

    const keepsCode = discountCode === undefined || fold(discountCode ?? '') === fold(order.discountCode ?? '');
    const newCode = keepsCode ? undefined : (discountCode ?? undefined);
    const terms = await this.pricingService.termsFor(shippingAddress.country, newCode, order, order);
    const own = await this.ownGoods(order);
    // Prices that may be net already would lose their tax twice, so such an order starts again from the catalogue's.
    const mayBeNet = terms.home && own.some(({ taxClass, taxRate }) => taxClass !== 'exempt' && !taxRate?.percent);
    const items = changes.items ?? (mayBeNet && order.lines);
    const goods = items ? await this.newGoods(order, items) : own;
    if (keepsCode) Object.assign(terms, { discountId: order.discountId, discount: await this.ownDiscount(order) });
    terms.pricesIncludeTax = order.pricesIncludeTax;
    Object.assign(terms, await this.pricingSources.ask(factsOf(goods, { ...order, shippingAddress }), answers));

    const onlyMoves = !changes.items && changes.shippingMethodId === undefined && keepsCode;
    const repriced =
      (onlyMoves && moved(order, own, terms, shippingAddress)) ||
      pricedAnew(order, goods, terms, { shippingAddress, shippingMethodId: changes.shippingMethodId });
    assertWithinLimit(repriced.totals.total, order.currency);

    const lines = toLineRecords(repriced).map((line) => {
      const before = order.lines.find(({ variantId }) => variantId === line.variantId);
      return { ...line, id: before?.id ?? line.id };
    });
    return {
      lines,
      totals: repriced.totals,
      uses: { discountId: terms.discountId, promotionIds: repriced.promotionIds },
    };
  }

  /** Refuses to move a paid order to a place where it would have been taxed differently. */
  async assertSameTax(order: Readonly<OrderRecord>, address: AddressDto, answers: SourceAnswers): Promise<void> {
    const goods = await this.ownGoods(order);
    const percentsAt = async (place: AddressDto): Promise<string> => {
      const terms = await this.pricingService.termsFor(place.country, undefined, order);
      const taxRates = await this.pricingSources.taxRates(
        factsOf(goods, { ...order, shippingAddress: place }),
        answers,
      );
      if (place === address && !taxRates && !terms.taxExemption)
        assertTaxKnown({ taxFault: regionFault(terms.rates, place) });
      const { items, shipping, shippingFollowsGoods = false } = ratesOf(goods, { ...terms, taxRates }, place);
      const ofShipping = order.shippingTotal > 0 ? [shipping?.percent ?? 0, shippingFollowsGoods] : [];
      return [...items.map((rate) => rate?.percent ?? 0), ...ofShipping].join();
    };
    const from = order.shippingAddress;
    const advice = 'Cancel it and place a new order instead.';
    if (address.country !== from.country && order.taxTotal > 0) {
      const tax = `Its tax is owed to ${countryName(from.country)}`;
      throw TaxWouldChange.at(
        'shippingAddress.country',
        `The order is paid. ${tax}, so it cannot go to ${countryName(address.country)}. ${advice}`,
      );
    }
    // Both by today's rates, so that a rate which changed since the sale does not stop a correction.
    if ((await percentsAt(address)) !== (await percentsAt(from)))
      throw TaxWouldChange.at(
        'shippingAddress',
        `The order is paid, and the new address has other tax rates. ${advice}`,
      );
  }

  /** The units that the order holds count as in stock for it. */
  private async newGoods(order: Readonly<OrderRecord>, items: CartItemDto[]): Promise<CartLine[]> {
    const offers = await this.variantsService.offers(
      items.map(({ variantId }) => variantId),
      order.customerId,
    );
    const held = (id: string): number => sumOf(order.lines.filter(({ variantId }) => variantId === id).map(openUnits));
    const withHeld = offers.map((offer) => ({
      ...offer,
      stock: offer.stock === null ? null : offer.stock + held(offer.id),
    }));
    return linesOf(items, withHeld, order.currency);
  }

  private async ownGoods({ lines }: Readonly<OrderRecord>): Promise<OwnLine[]> {
    const offers = await this.variantsService.offers(lines.map(({ variantId }) => variantId));
    return lines.map((line) => ({
      ...found(
        offers.find(({ id }) => id === line.variantId),
        'variant',
      ),
      ...line,
      id: line.variantId,
    }));
  }

  /** A discount that was deleted since goes on as the amount that it gave. */
  private async ownDiscount({
    discountId,
    discountCode: code,
    lines,
  }: Readonly<OrderRecord>): Promise<DiscountRule | null> {
    if (discountId === null || code === null) return null;
    const asGiven = {
      code,
      amountOff: sumOf(
        lines.flatMap((line) => line.adjustments).map(({ source, amount }) => (source === 'code' ? amount : 0)),
      ),
      percentOff: null,
      freeShipping: false,
      minSubtotal: null,
      productIds: [],
      categoryIds: [],
    };
    return (await this.pricingService.discountInUse(discountId)) ?? asGiven;
  }
}
