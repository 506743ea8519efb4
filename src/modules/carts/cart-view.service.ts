import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { DomainError } from '#core/common/domain-error.js';
import { Settings } from '#core/config/settings.js';
import { toImageDto } from '#modules/catalog/images/product-image.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { buyerOfAccount } from '#modules/orders/checkout/buyer.js';
import {
  type CartChoices,
  CartPricingService,
  type PricedCart,
} from '#modules/orders/checkout/cart-pricing.service.js';
import { inspectItems } from '#modules/orders/checkout/cart.js';
import { OrderTokens } from '#modules/orders/guests/order-tokens.js';
import type { LineRecord, OrderRecord } from '#modules/orders/order-record.js';
import { toQuoteLineDto } from '#modules/orders/order-view.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { price } from '#modules/pricing/price.js';
import type { Buyer } from '#modules/pricing/pricing.service.js';
import type { SourceAnswers } from '#modules/pricing/sources/pricing-sources.js';
import { CartAccess } from './cart-access.js';
import { itemProblems, pricingProblem, regionProblem } from './cart-problems.js';
import { Cart } from './cart.entity.js';
import { CartDto, CartLineDto, CartProblemDto } from './carts.dto.js';
import { CartsRepository } from './carts.repository.js';

type Priced = Pick<PricedCart, 'lines' | 'totals' | 'shippingMethods' | 'taxFault'> & { problems: CartProblemDto[] };

const NO_DETAILS = {
  email: null,
  shippingAddress: null,
  billingAddress: null,
  shippingMethodId: null,
  note: null,
  metadata: {},
};
const NO_PRICE = {
  ...{ unitPrice: 0, total: 0, adjustments: [], discountTotal: 0 },
  ...{ taxTotal: 0, taxRate: null, backorderedQuantity: 0 },
};

/** Prices a stored cart as its order would be priced, and lists what would refuse that order. */
@Injectable()
export class CartViewService {
  constructor(
    private readonly cartsRepository: CartsRepository,
    private readonly cartAccess: CartAccess,
    private readonly cartPricingService: CartPricingService,
    private readonly variantsService: VariantsService,

    private readonly ordersService: OrdersService,
    private readonly orderTokens: OrderTokens,
    private readonly settings: Settings,
  ) {}

  async view(cart: Cart, caller: Caller | undefined): Promise<CartDto> {
    if (cart.orderId) return this.viewOrdered(cart, await this.ordersService.read(cart.orderId));
    const { lines, totals, shippingMethods, problems, taxFault } = await this.price(
      cart,
      caller && buyerOfAccount(caller),
    );
    const { discountCode: enteredCode = null, ...details } = cart.details;
    const items = cart.items.map((item) => {
      const line = lines.find(({ variantId }) => variantId === item.variantId);
      return line ? toLine(line) : { ...item, ...NO_PRICE };
    });
    return {
      id: cart.id,
      items: await this.withLinks(items),
      problems: taxFault ? [...problems, regionProblem(taxFault)] : problems,
      currency: this.settings.store.currency,
      ...{ ...totals, shippingMethods, ...NO_DETAILS, ...details, enteredCode },
      orderId: null,
      checkoutUrl: this.checkoutUrlOf(cart),
    };
  }

  private checkoutUrlOf({ id, customerId }: Cart): string | null {
    const { store, PUBLIC_URL } = this.settings;
    if (!store.storefront) return null;
    return `${PUBLIC_URL}/checkout${customerId ? '' : `?cart=${this.cartAccess.tokenOf(id)}`}`;
  }

  private async viewOrdered({ id, customerId }: Cart, order: OrderRecord): Promise<CartDto> {
    const { currency, subtotal, discountCode, discountTotal, pricesIncludeTax, taxTotal, total } = order;
    const { shippingMethod, shippingTotal, shippingTax, shippingTaxRate, shippingParts, taxExemption } = order;
    const { email, shippingAddress, billingAddress, note, metadata } = order;
    return {
      id,
      items: await this.withLinks(order.lines.map(toLine)),
      problems: [],
      ...{ currency, subtotal, discountCode, discountTotal, pricesIncludeTax, taxTotal, total },
      ...{
        shippingMethod,
        shippingTotal,
        shippingTax,
        shippingTaxRate,
        shippingParts,
        taxExemption,
        shippingMethods: [],
      },
      ...{ email, shippingAddress, billingAddress, note, metadata },
      shippingMethodId: shippingMethod?.id ?? null,
      enteredCode: discountCode,
      orderId: order.id,
      checkoutUrl: this.orderTokens.linkTo(order.id, { withToken: customerId === null }),
    };
  }

  /** Each refusal becomes a problem, and the cart is priced again without the choice that caused it. */
  private async price({ items, details }: Cart, buyer: Buyer | undefined): Promise<Priced> {
    const { currency, pricesIncludeTax } = this.settings.store;
    const offers = await this.variantsService.offers(
      items.map(({ variantId }) => variantId),
      buyer?.customerId,
    );
    const { lines, refusals } = inspectItems(items, offers, currency);
    const problems = itemProblems(items, lines, refusals);
    const answers: SourceAnswers = new Map();
    let choices: CartChoices = {
      shippingAddress: details.shippingAddress
        ? { name: '', line1: '', city: '', ...details.shippingAddress }
        : undefined,
      shippingMethodId: details.shippingMethodId ?? undefined,
      discountCode: details.discountCode ?? undefined,
    };
    while (lines.length > 0) {
      try {
        return {
          ...(await this.cartPricingService.priceLines(Promise.resolve(lines), choices, buyer, answers)),
          problems,
        };
      } catch (error) {
        const problem = error instanceof DomainError && pricingProblem(error);
        if (!problem) throw error;
        problems.push(problem);
        if (!choices[problem.field as keyof CartChoices]) break;
        choices = { ...choices, [problem.field]: undefined };
      }
    }
    const nothing = price([], { rates: [], methods: [], discount: null, pricesIncludeTax, currency }, {});
    return { ...nothing, lines: [], problems };
  }

  private async withLinks(items: Omit<CartLineDto, 'slug' | 'imageUrl'>[]): Promise<CartLineDto[]> {
    const links = await this.cartsRepository.linksOf(items.map(({ variantId }) => variantId));
    return items.map((item) => {
      const { slug = null, image } = links.find(({ variantId }) => variantId === item.variantId) ?? {};
      const picture = image && toImageDto(image, this.settings.PUBLIC_URL);
      return { ...item, slug, imageUrl: picture?.thumbnailUrl ?? picture?.url ?? null };
    });
  }
}

function toLine(record: LineRecord): Omit<CartLineDto, 'slug' | 'imageUrl'> {
  const line: Omit<CartLineDto, 'slug' | 'imageUrl'> & { refundedQuantity?: number } = toQuoteLineDto(record);
  delete line.refundedQuantity;
  return line;
}
