import { Injectable } from '@nestjs/common';
import { allItems } from '#core/database/paging/page.dto.js';
import { OrderTokens } from '#modules/orders/guests/order-tokens.js';
import { OrderQuery } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { PaymentQuery } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { RefundQuery } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { OrderReturnQuery } from '#modules/returns/returns.dto.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import { ShipmentQuery } from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { PersonalData } from '#modules/users/personal-data.js';

/** A customer's orders for the download of their data, each with what has happened to it. */
@Injectable()
export class OrderDataService {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderTokens: OrderTokens,
    private readonly paymentsService: PaymentsService,
    private readonly refundsService: RefundsService,
    private readonly shipmentsService: ShipmentsService,
    private readonly returnsService: ReturnsService,
  ) {}

  @PersonalData('orders')
  async allOf(customerId: string): Promise<object[]> {
    const orders = await allItems((page) =>
      this.ordersService.listAll({ ...new OrderQuery(), ...page, customerId }, 'public'),
    );
    const detailed: object[] = [];
    for (const order of orders) detailed.push(Object.assign(order, await this.recordsOf(order.id)));
    return detailed;
  }

  private async recordsOf(orderId: string): Promise<object> {
    const viewer = { token: this.orderTokens.of(orderId) };
    const refunds = await allItems((page) => this.refundsService.list({ ...new RefundQuery(), ...page, orderId }));
    return {
      payments: await allItems((page) =>
        this.paymentsService.list(viewer, orderId, { ...new PaymentQuery(), ...page }),
      ),
      shipments: await allItems((page) =>
        this.shipmentsService.list(viewer, orderId, { ...new ShipmentQuery(), ...page }),
      ),
      returns: await allItems((page) =>
        this.returnsService.listOf(viewer, orderId, { ...new OrderReturnQuery(), ...page }),
      ),
      // A refund's other fields, such as its note, are for staff.
      refunds: refunds.map(({ id, status, amount, currency, items, createdAt }) => ({
        id,
        status,
        amount,
        currency,
        items,
        createdAt,
      })),
    };
  }
}
