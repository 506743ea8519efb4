import { Injectable } from '@nestjs/common';
import { NotFound, Unauthenticated } from '#core/common/common.errors.js';
import { UUID } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { Theme } from '#core/theme/theme.js';
import { CartMergeService } from '#modules/carts/cart-merge.service.js';
import type { CartDto } from '#modules/carts/carts.dto.js';
import { CartsService } from '#modules/carts/carts.service.js';
import { InsufficientStock } from '#modules/catalog/catalog.errors.js';
import type { SavedAddressDto } from '#modules/customers/addresses/addresses.dto.js';
import { AddressesService } from '#modules/customers/addresses/addresses.service.js';
import { PriceChanged } from '#modules/orders/orders.errors.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { MANUAL } from '#modules/payments/providers/manual.provider.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import type { FormInput } from '#web/kit/field.js';
import type { FormFailure } from '#web/kit/form.js';
import { type PageRedirect, ShopPage, type ThemePage } from '#web/kit/page.js';
import { AddressForms } from '#web/kit/theme/address-forms.js';
import { Slots } from '#web/kit/theme/slots.js';
import { sumsOf } from '#web/kit/theme/sums.js';
import { alertOf, type ThemeField, themeField } from '#web/kit/theme/theme-field.js';
import { shopperOf, VisitCarts } from '#web/kit/theme/visit-carts.js';
import { Visit } from '#web/kit/visit.js';
import { contentsOf, linesOf, problemText } from './cart-view.js';
import { orderPathOf } from './cart.page.js';
import { addressIn, CartHasProblems, CheckoutForm } from './checkout-form.js';

@Injectable()
export class CheckoutPage {
  constructor(
    private readonly cartsService: CartsService,
    private readonly cartMergeService: CartMergeService,
    private readonly addressesService: AddressesService,
    private readonly paymentsService: PaymentsService,
    private readonly visitCarts: VisitCarts,
    private readonly checkoutForm: CheckoutForm,
    private readonly addressForms: AddressForms,
    private readonly customFieldCards: CustomFieldCards,
    private readonly slots: Slots,
    private readonly theme: Theme,
    private readonly settings: Settings,
  ) {}

  @ShopPage('/checkout')
  async show(visit: Visit): Promise<ThemePage | PageRedirect> {
    const token = visit.param('cart');
    if (token) return this.takeOver(visit, token);
    const found = await this.visitCarts.find(visit);
    if (found?.orderId) return { to: orderPathOf(found) };
    // The form was filled in under a sign-in that has ended since.
    if (!found && !visit.caller && !visit.cart && visit.request.method === 'POST') throw new Unauthenticated();
    if (!found || found.items.length === 0) return { to: '/cart' };
    if (!visit.caller && !this.settings.store.guestOrders) throw new Unauthenticated();

    const addressBook = visit.caller ? await this.addressesService.allOf(visit.caller.id) : [];
    const cart = await this.withAddresses(visit, found, addressBook);
    visit.action('checkout', (typed) => this.checkoutForm.submit(visit, cart, addressBook, typed));
    const failure = visit.takeFailure('checkout');
    const choices = failure?.typed ?? (visit.flowState as { choices?: FormInput }).choices;
    const problemOf = (field: string): string | undefined => {
      const problem = cart.problems.find((one) => one.field === field && !one.variantId);
      return problem && problemText(visit, problem);
    };
    const needsRegion = cart.problems.some(
      ({ field, code }) => field === 'shippingAddress' && code === 'validation_failed',
    );
    const code = themeField(
      visit,
      { name: 'discountCode', label: 'Discount code', value: cart.enteredCode, isOptional: true },
      failure,
    );
    const fields = {
      email: themeField(
        visit,
        { name: 'email', label: 'E-mail address', type: 'email', autocomplete: 'email', value: cart.email },
        failure,
      ),
      shipping: this.addressForms.fields(visit, 'shippingAddress.', cart.shippingAddress, { failure, needsRegion }),
      billing: this.addressForms.fields(
        visit,
        'billingAddress.',
        cart.billingAddress ?? (cart.shippingAddress && { country: cart.shippingAddress.country }),
        { failure },
      ),
      code: { ...code, error: code.error ?? problemOf('discountCode') },
      note: themeField(
        visit,
        { name: 'note', label: 'Note for the shop', type: 'textarea', value: cart.note, isOptional: true },
        failure,
      ),
    };
    const matching = addressBook.find(
      ({ name, line1 }) => line1 === cart.shippingAddress?.line1 && name === cart.shippingAddress.name,
    );
    const { providers, labels } = this.paymentsService.offered();
    const chosenProvider = providers.find((name) => name === choices?.provider?.[0]) ?? providers[0];
    return {
      template: 'pages/checkout',
      title: visit.text('Checkout'),
      data: {
        cart,
        fields,
        lines: linesOf(visit, cart),
        sums: sumsOf(visit, cart, this.theme.locale),
        alert: this.alertOf(visit, cart, failure, Object.values(fields).flat()),
        shippingProblem: problemOf('shippingAddress') ?? problemOf('shippingMethodId') ?? problemOf('items'),
        addressBook: addressBook.map((saved) => ({ id: saved.id, label: this.theme.locale.address(saved).join(', ') })),
        shownAddress: choices?.savedAddress?.[0] ?? matching?.id,
        contents: contentsOf(cart),
        separateBilling: failure ? Boolean(failure.typed.separateBilling) : cart.billingAddress !== null,
        saveAddress: choices ? Boolean(choices.saveAddress) : true,
        providers: providers.map((name) => ({
          name,
          label: visit.text(labels[name] ?? name),
          isTransfer: name === MANUAL,
          isChosen: name === chosenProvider,
        })),
        customFields: this.customFieldCards.controlsOfNewOrder(visit, 'customer', choices, failure?.error.errors),
        hiddenFields: visit.hiddenFields('checkout', { once: true }),
        slot: await this.slots.render('checkout', visit, cart.id),
      },
    };
  }

  /** Opens the `checkoutUrl` of a cart that another front has filled. The token then leaves the address bar. */
  private async takeOver(visit: Visit, token: string): Promise<PageRedirect> {
    const [id = ''] = token.split('.');
    const open = await this.cartsService.findOpen({ token });
    if (open && visit.caller) await this.cartMergeService.claim(visit.caller, token);
    if (visit.caller) return { to: '/checkout' };
    if (!UUID.test(id)) throw new NotFound();
    const { orderId } = await this.cartsService.get({ token }, id);
    return { to: '/checkout', cart: { id, token, ordered: orderId !== null } };
  }

  /** Gives a cart without an address the likeliest one, so that the first total shown has shipping and tax. */
  private withAddresses(visit: Visit, cart: CartDto, addressBook: SavedAddressDto[]): Promise<CartDto> | CartDto {
    const shipping = addressBook.find((saved) => saved.defaultShipping) ?? addressBook[0];
    const isBlank = !cart.shippingAddress || Object.keys(cart.shippingAddress).length === 1;
    const isDue = !cart.shippingAddress || (isBlank && shipping?.country === cart.shippingAddress.country);
    if (!isDue) return cart;
    const billing = addressBook.find((saved) => saved.defaultBilling && saved !== shipping);
    return this.cartsService.update(shopperOf(visit), cart.id, {
      shippingAddress: shipping ? addressIn(shipping) : { country: this.addressForms.defaultCountry },
      ...(billing && !cart.billingAddress && { billingAddress: addressIn(billing) }),
    });
  }

  private alertOf(
    visit: Visit,
    cart: CartDto,
    failure: FormFailure | undefined,
    fields: ThemeField[],
  ): string | undefined {
    const kind = failure?.error.kind;
    if (kind === PriceChanged)
      return visit.text('The total or the shipping has changed. It is now {total}. Please check it, and order again.', {
        total: visit.format.money(cart.total),
      });
    return kind === InsufficientStock ? visit.text(CartHasProblems.summary) : alertOf(visit, failure, fields);
  }
}
