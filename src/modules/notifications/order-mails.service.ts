import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { allPages } from '#core/database/paging/page.dto.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import type { MailContent } from '#core/messaging/mail/layout.js';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { OrderTokens } from '#modules/orders/guests/order-tokens.js';
import { OrderCancelled, OrderExpired, OrderPaid, OrderPlaced, OrderShipped } from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { RefundCreated, RefundFailed, RefundSucceeded } from '#modules/payments/payments.events.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { UserQuery } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import * as templates from './order-templates.js';

const priority = 10;

const STEP_LETTERS = {
  [OrderPaid.type]: templates.paid,
  [OrderShipped.type]: templates.shipped,
  [OrderCancelled.type]: templates.cancelled,
  [OrderExpired.type]: templates.expired,
};

@Injectable()
export class OrderMailsService {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderTokens: OrderTokens,
    private readonly paymentsService: PaymentsService,
    private readonly refundsService: RefundsService,
    private readonly usersService: UsersService,
    private readonly mailer: Mailer,
    private readonly settings: Settings,
  ) {}

  @Subscribe({ name: 'mail.order-placed', priority }, OrderPlaced)
  placed({ id, data }: DomainEvent): Promise<void> {
    return this.send(id, data.id, templates.confirmation);
  }

  @Subscribe({ name: 'mail.order-step', priority }, OrderPaid, OrderShipped, OrderCancelled, OrderExpired)
  stepped({ id, type, data }: DomainEvent): Promise<void> {
    return this.send(id, data.id, (facts) => STEP_LETTERS[type]?.(facts));
  }

  /** Of money that was not accepted the customer hears at once, and of any other refund when it has gone through. */
  @Subscribe({ name: 'mail.refund', priority }, RefundCreated, RefundSucceeded)
  async refunded({ id, type, data }: DomainEvent): Promise<void> {
    const refund = await this.refundsService.get(data.id);
    const moment = refund.reason === 'payment_not_accepted' ? RefundCreated : RefundSucceeded;
    if (type === moment.type && refund.amount > 0)
      await this.send(id, refund.orderId, (facts) => templates.refunded(facts, refund));
  }

  @Subscribe({ name: 'mail.refund-failed', priority }, RefundFailed)
  async refundFailed({ id, data }: DomainEvent): Promise<void> {
    const refund = await this.refundsService.get(data.id);
    const content = templates.refundFailed(
      await this.ordersService.read(refund.orderId),
      refund,
      this.settings.PUBLIC_URL,
    );
    for await (const admin of allPages((page) =>
      this.usersService.list({ ...new UserQuery(), ...page, role: 'admin', active: true }),
    )) {
      await this.mailer.send(`${id}.${admin.id}`, admin.email, content);
    }
  }

  private async send(
    id: string,
    orderId: string,
    write: (facts: templates.OrderFacts) => MailContent | undefined,
  ): Promise<void> {
    const order = await this.ordersService.read(orderId);
    const to = order.customerId === null ? order.email : await this.usersService.findOpenAccountEmail(order.customerId);
    const url = this.orderTokens.linkTo(orderId, { withToken: order.history[0]?.userId === null });
    const instructions = this.paymentsService.instructionsFor(order);
    const content = write({
      order,
      link: { label: 'See your order', url },
      instructions,
      timeZone: this.settings.STORE_TIME_ZONE,
    });
    if (content && to) await this.mailer.send(id, to, content);
  }
}
