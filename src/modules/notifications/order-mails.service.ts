import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { type DomainEvent, type ResourceData, Subscribe } from '#core/messaging/events/event.js';
import type { MailContent } from '#core/messaging/mail/layout.js';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { InvoiceIssued } from '#modules/invoices/invoices.events.js';
import { InvoicesService } from '#modules/invoices/invoices.service.js';
import type { OrderReferenceDto } from '#modules/orders/guests/order-links.dto.js';
import { OrderLinksService } from '#modules/orders/guests/order-links.service.js';
import { OrderTokens } from '#modules/orders/guests/order-tokens.js';
import { type OrderRecord, usesToken } from '#modules/orders/order-record.js';

import {
  OrderCancelled,
  OrderExpired,
  OrderLinkRequested,
  OrderPaid,
  OrderPlaced,
  OrderShipped,
  OrderUpdated,
} from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { RefundCreated, RefundSucceeded } from '#modules/payments/payments.events.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import type { ReturnStatus } from '#modules/returns/return.entity.js';
import { ReturnApproved, ReturnReceived, ReturnRejected, ReturnRequested } from '#modules/returns/returns.events.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import { ShipmentCreated, ShipmentUpdated } from '#modules/shipments/shipments.events.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { UsersService } from '#modules/users/users.service.js';
import { WithdrawalProcessed } from '#modules/withdrawals/withdrawals.events.js';
import { WithdrawalsService } from '#modules/withdrawals/withdrawals.service.js';
import { mailTranslator } from './mail-translator.js';
import * as templates from './order-templates.js';

const priority = 10;

const STATUS_TEMPLATES = {
  [OrderPaid.type]: templates.paid,
  [OrderCancelled.type]: templates.cancelled,
  [OrderExpired.type]: templates.expired,
};

/** The corrections that the customer is told of. */
const MAILED_FIELDS = ['email', 'shippingAddress', 'items', 'total'];

/** Mails to the customer about their order. */
@Injectable()
export class OrderMailsService {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderTokens: OrderTokens,
    private readonly orderLinksService: OrderLinksService,
    private readonly withdrawalsService: WithdrawalsService,
    private readonly paymentsService: PaymentsService,
    private readonly refundsService: RefundsService,
    private readonly shipmentsService: ShipmentsService,
    private readonly returnsService: ReturnsService,
    private readonly invoicesService: InvoicesService,
    private readonly usersService: UsersService,
    private readonly mailer: Mailer,
    private readonly settings: Settings,
  ) {}

  @Subscribe({ name: 'mail.order-placed', priority }, OrderPlaced)
  onPlaced({ id, data }: DomainEvent): Promise<void> {
    return this.send(id, data.id, 'order-placed', templates.confirmation);
  }

  @Subscribe({ name: 'mail.order-step', priority }, OrderPaid, OrderCancelled, OrderExpired)
  async onStatusChanged({ id, type, data }: DomainEvent): Promise<void> {
    if (type !== OrderShipped.type)
      return this.send(id, data.id, type.replace('.', '-'), (facts) => STATUS_TEMPLATES[type]?.(facts));
    // Release 0.1.0 queued this job for `order.shipped` too, and one may still be waiting.
    const [shipment] = await this.shipmentsService.allOf(await this.ordersService.read(data.id));
    if (shipment) await this.send(id, data.id, 'shipment', (facts) => templates.shipped(facts, shipment, true));
  }

  @Subscribe({ name: 'mail.order-corrected', priority }, OrderUpdated)
  async onCorrected({ id, data }: DomainEvent<ResourceData & { details: { fields: string[] } }>): Promise<void> {
    if (data.details.fields.some((field) => MAILED_FIELDS.includes(field)))
      await this.send(id, data.id, 'order-corrected', templates.corrected);
  }

  @Subscribe({ name: 'mail.shipment', priority }, ShipmentCreated, ShipmentUpdated)
  async onShipment({ id, type, data }: DomainEvent): Promise<void> {
    const shipment = await this.shipmentsService.read(data.id);
    const latest = (await this.shipmentsService.allOf(await this.ordersService.read(shipment.orderId))).at(-1);
    await this.send(id, shipment.orderId, 'shipment', (facts) =>
      type === ShipmentCreated.type
        ? templates.shipped(facts, shipment, latest?.id === shipment.id)
        : templates.trackingCorrected(facts, shipment),
    );
  }

  @Subscribe({ name: 'mail.return', priority }, ReturnRequested, ReturnApproved, ReturnRejected, ReturnReceived)
  async onReturn({ id, type, data }: DomainEvent): Promise<void> {
    const orderReturn = await this.returnsService.read(data.id);
    const status = type.slice('return.'.length) as ReturnStatus;
    const { address } = this.settings.store;
    await this.send(id, orderReturn.orderId, 'return', (facts) =>
      templates.returnStep(facts, orderReturn, status, address),
    );
  }

  /** Of money that was not accepted the customer hears at once, and of any other refund when it has gone through. */
  @Subscribe({ name: 'mail.refund', priority }, RefundCreated, RefundSucceeded)
  async onRefund({ id, type, data }: DomainEvent): Promise<void> {
    const refund = await this.refundsService.get(data.id);
    const moment = refund.reason === 'payment_not_accepted' ? RefundCreated : RefundSucceeded;
    if (type === moment.type && refund.amount > 0)
      await this.send(id, refund.orderId, 'refund', (facts) => templates.refunded(facts, refund));
  }

  @Subscribe({ name: 'mail.invoice', priority }, InvoiceIssued)
  async onInvoice({ id, data }: DomainEvent): Promise<void> {
    const invoice = await this.invoicesService.read(data.id);
    const attachments = [await this.invoicesService.fileOf(invoice, 'pdf')];
    await this.send(id, invoice.orderId, 'invoice', (facts) => ({
      ...templates.invoiced(facts, invoice),
      attachments,
    }));
  }

  @Subscribe({ name: 'mail.order-link', priority }, OrderLinkRequested)
  async onLinkRequested({ id, data }: DomainEvent<OrderReferenceDto>): Promise<void> {
    const orderId = await this.orderLinksService.findOrderId(data);
    if (orderId) await this.send(id, orderId, 'order-link', templates.linkToOrder);
  }

  @Subscribe({ name: 'mail.withdrawal', priority }, WithdrawalProcessed)
  async onWithdrawal({ id, data }: DomainEvent): Promise<void> {
    const withdrawal = await this.withdrawalsService.get(data.id);
    if (withdrawal.orderId)
      await this.send(id, withdrawal.orderId, 'withdrawal', (facts) => templates.withdrawn(facts, withdrawal));
  }

  private async send(
    id: string,
    orderId: string,
    template: string,
    write: (facts: templates.OrderFacts) => MailContent | undefined,
  ): Promise<void> {
    const order = await this.ordersService.read(orderId);
    const to = await this.recipientOf(order);
    const t = mailTranslator(this.settings.store);
    const view = this.ordersService.view(order, 'public');
    const content = write({
      t,
      order: view,
      link: { label: t.text('seeOrder'), url: this.orderTokens.linkTo(orderId, { withToken: usesToken(order) }) },
      instructions: this.paymentsService.instructionsFor(order),
    });
    if (content && to)
      await this.mailer.send(id, to, { ...content, language: t.language, template, data: { order: view } });
  }

  /** An account's mails follow it to a new address, unless staff gave the order an address of its own. */
  private async recipientOf({ customerId, email, emailCorrected }: OrderRecord): Promise<string | undefined> {
    if (customerId === null) return email;
    const mailbox = await this.usersService.findOpenAccountEmail(customerId);
    return mailbox && emailCorrected ? email : mailbox;
  }
}
