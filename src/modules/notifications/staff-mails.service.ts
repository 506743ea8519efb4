import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { allPages } from '#core/database/paging/page.dto.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import type { MailContent } from '#core/messaging/mail/layout.js';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { StockShort } from '#modules/catalog/catalog.events.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import type { DisputeStatus } from '#modules/orders/order-state.js';
import { titleOf } from '#modules/orders/order-text.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { ShortOrdersService } from '#modules/orders/short-orders/short-orders.service.js';
import { DisputesService } from '#modules/payments/disputes/disputes.service.js';
import {
  DisputeClosed,
  DisputeOpened,
  RefundActionRequired,
  RefundCreated,
  RefundFailed,
} from '#modules/payments/payments.events.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { WITHDRAWALS } from '#modules/payments/refunds/refund.entity.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { ReturnRequested } from '#modules/returns/returns.events.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import { UserQuery } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import { WithdrawalProcessed } from '#modules/withdrawals/withdrawals.events.js';
import { WithdrawalsService } from '#modules/withdrawals/withdrawals.service.js';
import { orderDeskOf } from './order-desk.js';
import * as templates from './staff-templates.js';

const priority = 10;

/** Mails to the admins about orders that need them. */
@Injectable()
export class StaffMailsService {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly shortOrdersService: ShortOrdersService,
    private readonly variantsService: VariantsService,
    private readonly paymentsService: PaymentsService,
    private readonly refundsService: RefundsService,
    private readonly disputesService: DisputesService,
    private readonly returnsService: ReturnsService,
    private readonly withdrawalsService: WithdrawalsService,
    private readonly usersService: UsersService,
    private readonly mailer: Mailer,
    private readonly settings: Settings,
  ) {}

  @Subscribe({ name: 'mail.refund-failed', priority }, RefundFailed)
  async onRefundFailed({ id, data }: DomainEvent): Promise<void> {
    const refund = await this.refundsService.get(data.id);
    if (!WITHDRAWALS.includes(refund.failure ?? ''))
      await this.send(id, templates.refundFailed(await this.factsOf(refund), refund));
  }

  @Subscribe({ name: 'mail.staff-refund', priority }, RefundCreated, RefundActionRequired)
  async onRefund({ id, type, data }: DomainEvent): Promise<void> {
    const refund = await this.refundsService.get(data.id);
    if (type === RefundCreated.type && !refund.beganAtProvider) return;
    const write = type === RefundCreated.type ? templates.refundedAtProvider : templates.refundNeedsAction;
    await this.send(id, write(await this.factsOf(refund), refund, this.paymentsService.labelOf(refund.provider)));
  }

  @Subscribe({ name: 'mail.staff-dispute', priority }, DisputeOpened, DisputeClosed)
  async onDispute({ id, data }: DomainEvent): Promise<void> {
    const dispute = { ...(await this.disputesService.get(data.id)), status: data.changes?.status?.to as DisputeStatus };
    const provider = this.paymentsService.labelOf(dispute.provider);
    await this.send(
      id,
      templates.dispute(await this.factsOf(dispute), dispute, provider, this.settings.store.timeZone),
    );
  }

  @Subscribe({ name: 'mail.staff-return', priority }, ReturnRequested)
  async onReturnRequested({ id, data }: DomainEvent): Promise<void> {
    const orderReturn = await this.returnsService.read(data.id);
    await this.send(
      id,
      templates.returnRequested(await this.factsOf(orderReturn), orderReturn),
      orderDeskOf(this.settings.store),
    );
  }

  @Subscribe({ name: 'mail.staff-withdrawal', priority }, WithdrawalProcessed)
  async onWithdrawal({ id, data }: DomainEvent): Promise<void> {
    const { store, PUBLIC_URL } = this.settings;
    const withdrawal = await this.withdrawalsService.get(data.id);
    const { orderId } = withdrawal;
    const link = orderId
      ? (await this.factsOf({ orderId })).link
      : { label: 'Open the withdrawals', url: `${PUBLIC_URL}/admin/withdrawals` };
    await this.send(id, templates.withdrawn(withdrawal, link, store.timeZone), orderDeskOf(store));
  }

  @Subscribe({ name: 'mail.staff-stock-short', priority }, StockShort)
  async onStockShort({ id, data }: DomainEvent): Promise<void> {
    const [variant] = await this.variantsService.offers([data.id]);
    const short = variant && (await this.shortOrdersService.of(data.id));
    const link = { label: 'Open the variant', url: `${this.settings.PUBLIC_URL}/admin/variants/${data.id}` };
    if (variant && short?.shortfall) await this.send(id, templates.stockShort(titleOf(variant), short, link));
  }

  private async factsOf({ orderId }: { orderId: string }): Promise<templates.StaffFacts> {
    const { number } = await this.ordersService.read(orderId);
    return {
      orderNumber: number,
      link: { label: 'Open the order', url: `${this.settings.PUBLIC_URL}/admin/orders/${orderId}` },
    };
  }

  /** To each admin, and to each of `others` who is none. */
  private async send(eventId: string, content: MailContent, others: string[] = []): Promise<void> {
    const addresses = new Set(others);
    for await (const admin of allPages((page) =>
      this.usersService.list({ ...new UserQuery(), ...page, role: 'admin', active: true }),
    )) {
      addresses.delete(admin.email);
      await this.mailer.send(`${eventId}.${admin.id}`, admin.email, content);
    }
    for (const address of addresses)
      await this.mailer.send(`${eventId}.${hash('sha256', address).slice(0, 16)}`, address, content);
  }
}
