import { Injectable } from '@nestjs/common';
import type { Html } from '#core/common/html.js';
import { allItems } from '#core/database/paging/page.dto.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';
import type { Viewer } from '#modules/orders/guests/viewer.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import type { OrderDto } from '#modules/orders/orders.dto.js';
import { isLive } from '#modules/payments/payment.entity.js';
import { PaymentQuery } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { MANUAL } from '#modules/payments/providers/manual.provider.js';
import { OrderReturnQuery } from '#modules/returns/returns.dto.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import type { OrderShipmentDto } from '#modules/shipments/shipments.dto.js';
import { returnForm } from '#web/kit/return-form.js';
import { VisitCarts } from '#web/kit/theme/visit-carts.js';
import type { Visit } from '#web/kit/visit.js';

/** What a buyer can do on the page of their order. */
@Injectable()
export class OwnOrderForms {
  constructor(
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly paymentsService: PaymentsService,
    private readonly returnsService: ReturnsService,
    private readonly visitCarts: VisitCarts,
  ) {}

  async payment(visit: Visit, viewer: Viewer, order: OrderDto): Promise<object> {
    const { items: payments } = await this.paymentsService.list(viewer, order.id, new PaymentQuery());
    const underWay = payments.find((payment) => payment.provider !== MANUAL && isLive(payment));
    if (underWay?.status === 'processing') return { state: underWay.status, isProcessing: true };

    const instructions = this.paymentsService.instructionsFor(order);
    const { providers, labels } = this.paymentsService.offered();
    const online = providers.filter((name) => name !== MANUAL);
    const choseTransfer = payments.some((payment) => payment.provider === MANUAL && isLive(payment));
    const start = (provider: string, submit: string): Html =>
      visit.form({
        // With the total in its name, a page that was opened before a correction cannot pay the new total unseen.
        name: `pay-${provider}-${order.total}`,
        submit,
        quiet: choseTransfer,
        run: async () => {
          const { url } = await this.paymentsService.start(viewer, order.id, { provider });
          return url ? { to: url } : 'Thank you.';
        },
      });
    const total = visit.format.money(order.total);
    const labelFor = (name: string): string =>
      online.length > 1 || choseTransfer
        ? visit.text('Pay {total} with {provider}', { total, provider: visit.text(labels[name] ?? name) })
        : visit.text('Pay {total}', { total });
    const forms =
      order.total === 0
        ? [start(providers[0] ?? MANUAL, 'Confirm the order')]
        : [
            ...(instructions && this.paymentsService.transferDeadline(order)
              ? [start(MANUAL, 'Hold it for my transfer')]
              : []),
            ...online.map((name) => start(name, labelFor(name))),
          ];
    const cancelForm = visit.form({
      submit: 'Cancel the order',
      confirm: 'The goods will no longer be held for you.',
      run: () => this.orderTransitionsService.cancel(viewer, order.id, {}).then(() => 'Your order is cancelled.'),
    });
    return { state: underWay?.status, instructions, forms, cancelForm };
  }

  /** There is nothing to show before the first parcel. */
  async returns(
    visit: Visit,
    viewer: Viewer,
    order: OrderDto,
    shipments: OrderShipmentDto[],
  ): Promise<object | undefined> {
    const deadline = this.returnsService.deadlineAfter(shipments);
    if (!deadline) return undefined;
    const items = await allItems((page) =>
      this.returnsService.listOf(viewer, order.id, { ...new OrderReturnQuery(), ...page }),
    );
    const isOpen = deadline.getTime() > Date.now();
    const form =
      isOpen &&
      returnForm(visit, order, 'Ask for a return', async (request, { key }) => {
        await this.returnsService.request(viewer, order.id, request, key);
        return 'We have your request, and will answer by mail. Please keep the goods until then.';
      });
    return { items, deadline, isOpen, form };
  }

  /** `products` are those that are still on sale. */
  orderAgain(visit: Visit, order: OrderDto, products: ProductDto[]): Html | false {
    const forSale = new Set(
      products.flatMap(({ variants }) => variants.filter(({ price }) => price !== null).map(({ id }) => id)),
    );
    const items = order.items
      .filter(({ variantId }) => forSale.has(variantId))
      .map(({ variantId, quantity }) => ({ variantId, quantity }));
    const outcome =
      items.length < order.items.length
        ? { warning: 'Some of the items are no longer for sale. The others are in your cart.' }
        : { notice: 'Added to your cart.' };
    return (
      items.length > 0 &&
      visit.form({
        submit: 'Order again',
        quiet: true,
        run: async () => ({ ...(await this.visitCarts.add(visit, items)), ...outcome }),
      })
    );
  }

  /** Leads to the withdrawal's confirming step, with the order's details filled in. */
  withdrawal(visit: Visit, { number, email, shippingAddress, billingAddress, items, status }: OrderDto): Html | false {
    const statement = { name: (billingAddress ?? shippingAddress).name, orderNumber: number, email };
    return (
      status !== 'pending' &&
      items.some((line) => line.openQuantity + line.returnableQuantity > 0) &&
      visit.form({
        submit: 'Withdraw from contract here',
        quiet: true,
        run: () => Promise.resolve({ to: '/withdrawal?step=confirm', flowState: { statement } }),
      })
    );
  }
}
