import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { defineError, DomainError, type FieldError } from '#core/common/domain-error.js';
import { validate } from '#core/validation/validate.js';
import { CartCheckoutService } from '#modules/carts/cart-checkout.service.js';
import { CartChangesDto, CartCheckoutDto, type CartDto, CartQuantityDto } from '#modules/carts/carts.dto.js';
import { CartsService } from '#modules/carts/carts.service.js';
import type { SavedAddressDto } from '#modules/customers/addresses/addresses.dto.js';
import { AddressesService } from '#modules/customers/addresses/addresses.service.js';
import type { AddressDto } from '#modules/orders/address.dto.js';
import type { PlacedOrderDto } from '#modules/orders/orders.dto.js';
import { PriceChanged } from '#modules/orders/orders.errors.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import type { FormInput } from '#web/kit/field.js';
import type { PageRedirect } from '#web/kit/page.js';
import { AddressForms } from '#web/kit/theme/address-forms.js';
import { textOf } from '#web/kit/theme/theme-field.js';
import { shopperOf } from '#web/kit/theme/visit-carts.js';
import type { Visit } from '#web/kit/visit.js';
import { contentsOf, problemText } from './cart-view.js';

export const CartHasProblems = defineError(
  409,
  'cart_has_problems',
  'We could not place your order. See what is marked.',
);

const NotYetSeen = defineError(
  409,
  'not_yet_seen',
  'Your items or your address have changed. Please check them, and order again.',
);

/** The address alone, without what the address book keeps beside it. */
export function addressIn({
  name,
  company,
  line1,
  line2,
  city,
  region,
  postalCode,
  country,
  phone,
}: AddressDto): AddressDto {
  return { name, company, line1, line2, city, region, postalCode, country, phone };
}

/** What the checkout's buttons do. Each first saves all that was typed to the cart, so that none of it is lost. */
@Injectable()
export class CheckoutForm {
  constructor(
    private readonly cartsService: CartsService,
    private readonly cartCheckoutService: CartCheckoutService,
    private readonly addressesService: AddressesService,
    private readonly paymentsService: PaymentsService,
    private readonly addressForms: AddressForms,
    private readonly customFieldCards: CustomFieldCards,
  ) {}

  async submit(visit: Visit, before: CartDto, addressBook: SavedAddressDto[], typed: FormInput): Promise<PageRedirect> {
    const [variantId, wanted] = textOf(typed, 'set')?.split(':') ?? [];
    if (variantId && before.items.some((item) => item.variantId === variantId)) {
      const { quantity } = validate(CartQuantityDto, { quantity: Number(wanted) });
      await this.cartsService.setQuantity(shopperOf(visit), before.id, { variantId, quantity });
    }
    const chosen = textOf(typed, 'savedAddress');
    const isPicking = typed.useAddress !== undefined || chosen !== textOf(typed, 'shownAddress');
    const picked = isPicking ? addressBook.find(({ id }) => id === chosen) : undefined;
    if (picked) Object.assign(typed, this.addressForms.asTyped(addressIn(picked), 'shippingAddress.'));
    const { cart, faults } = await this.save(visit, before.id, this.changesIn(visit, typed));
    if (typed.signIn) return { to: '/account/sign-in?next=%2Fcheckout' };
    if (typed.order) faults.push(...this.missing(visit, typed));
    if (faults.length > 0) throw invalid(...faults);
    // The cart has no place for these choices, so a cookie carries them to the page.
    const choices = Object.entries(typed).filter(([name]) =>
      /^(provider|saveAddress|savedAddress|customFields\.)/.test(name),
    );
    if (!typed.order) return { to: '/checkout', flowState: { choices: Object.fromEntries(choices) } };

    if (cart.problems.length > 0) throw new CartHasProblems();
    if (picked || contentsOf(cart) !== textOf(typed, 'contents')) throw new NotYetSeen();
    if (cart.shippingMethod && cart.shippingMethod.id !== textOf(typed, 'shippingMethodId')) throw new PriceChanged();
    const customFields = this.customFieldCards.readNewOrder(visit, 'customer', typed);
    const agreed = validate(CartCheckoutDto, { expectedTotal: Number(textOf(typed, 'expectedTotal')), customFields });
    const order = await this.cartCheckoutService.checkOut(shopperOf(visit), cart.id, agreed);
    if (visit.caller && typed.saveAddress) await this.keepAddress(visit.caller.id, order.shippingAddress, addressBook);
    return {
      ...(await this.pay(visit, order, textOf(typed, 'provider'))),
      cart: { id: cart.id, token: visit.cart?.token, ordered: true },
    };
  }

  private changesIn(visit: Visit, typed: FormInput): object {
    return {
      ...(!visit.caller && { email: textOf(typed, 'email') ?? null }),
      shippingAddress: this.addressForms.read(typed, 'shippingAddress.'),
      billingAddress: typed.separateBilling ? this.addressForms.read(typed, 'billingAddress.') : null,
      shippingMethodId: textOf(typed, 'shippingMethodId') ?? null,
      discountCode: textOf(typed, 'discountCode') ?? null,
      note: textOf(typed, 'note') ?? null,
    };
  }

  /** Saves the fields that are valid, and gives the faults of the others. */
  private async save(visit: Visit, id: string, changes: object): Promise<{ cart: CartDto; faults: FieldError[] }> {
    const faults: FieldError[] = [];
    const valid: CartChangesDto = {};
    for (const [name, value] of Object.entries(changes)) Object.assign(valid, validPartOf(name, value, faults));
    const cart = await this.cartsService.update(shopperOf(visit), id, valid);
    // A wrong code would count as another guess each time that the cart is priced, and a method may not serve the new address.
    const stale = cart.problems.filter(({ field }) => field === 'discountCode' || field === 'shippingMethodId');
    if (stale.length === 0) return { cart, faults };
    const code = stale.find(({ field }) => field === 'discountCode');
    if (code) faults.push({ ...code, message: problemText(visit, code) });
    return {
      cart: await this.cartsService.update(
        shopperOf(visit),
        id,
        Object.fromEntries(stale.map(({ field }) => [field, null])),
      ),
      faults,
    };
  }

  private missing(visit: Visit, typed: FormInput): FieldError[] {
    const prefixes = typed.separateBilling ? ['shippingAddress.', 'billingAddress.'] : ['shippingAddress.'];
    return [
      ...(visit.caller || textOf(typed, 'email') ? [] : [fault('email', 'required', 'is required')]),
      ...prefixes.flatMap((prefix) => this.addressForms.missingParts(this.addressForms.read(typed, prefix), prefix)),
    ];
  }

  /** The order stands by now, so a full address book must not look like a failure. */
  private async keepAddress(userId: string, address: AddressDto, addressBook: SavedAddressDto[]): Promise<void> {
    const asText = (one: AddressDto): string => JSON.stringify(addressIn(one));
    if (addressBook.some((saved) => asText(saved) === asText(address))) return;
    await this.addressesService
      .create(userId, { ...addressIn(address), defaultShipping: addressBook.length === 0 })
      .catch((error: unknown) => {
        if (!(error instanceof DomainError)) throw error;
      });
  }

  /** If the payment cannot start, the order's page says so and offers it again. */
  private async pay(visit: Visit, { id, token }: PlacedOrderDto, provider: string | undefined): Promise<PageRedirect> {
    const to = `/account/orders/${id}${token ? `?token=${token}` : ''}`;
    try {
      const { url } = await this.paymentsService.start({ caller: visit.caller, token }, id, { provider });
      return { to: url ?? to };
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      return { to, warning: 'Your order is placed, but its payment could not be started. Please try again below.' };
    }
  }
}

/** One field as the cart takes it, and an address without its faulty parts. What is wrong is added to `faults`. */
function validPartOf(name: string, value: unknown, faults: FieldError[]): object {
  try {
    return JSON.parse(JSON.stringify(validate(CartChangesDto, { [name]: value }))) as object;
  } catch (error) {
    if (!(error instanceof DomainError && error.errors)) throw error;
    faults.push(...error.errors);
    const parts = typeof value === 'object' ? Object.entries(value ?? {}) : [];
    const rest = parts.filter(([part]) => !faults.some(({ field }) => field === `${name}.${part}`));
    return rest.length < parts.length ? validPartOf(name, Object.fromEntries(rest), faults) : {};
  }
}
