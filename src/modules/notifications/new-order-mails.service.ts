import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { type DomainEvent, OnPublish } from '#core/messaging/events/event.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { Mailer } from '#core/messaging/mail/mailer.js';
import { OrderPlaced } from '#modules/orders/orders.events.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { orderDeskOf } from './order-desk.js';
import { newOrderMail } from './staff-templates.js';

const MailNewOrder = defineJob<{ id: string }>('mail.staff-new-order', { priority: 10 });

/** Tells the shop of each new order. */
@Injectable()
export class NewOrderMailsService {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly jobs: Jobs,
    private readonly mailer: Mailer,
    private readonly settings: Settings,
  ) {}

  /** Not a subscriber, which would cost a job for each order of a store that tells no one. */
  @OnPublish('mail.queue-new-order', OrderPlaced)
  onPlaced({ data: { id } }: DomainEvent): void {
    if (orderDeskOf(this.settings.store).length > 0) this.jobs.add(MailNewOrder, { id });
  }

  @Handle(MailNewOrder)
  async send({ id }: { id: string }): Promise<void> {
    const order = await this.ordersService.read(id);
    const link = { label: 'Open the order', url: `${this.settings.PUBLIC_URL}/admin/orders/${id}` };
    const content = newOrderMail({ orderNumber: order.number, link }, order);
    for (const address of orderDeskOf(this.settings.store))
      await this.mailer.send(`${id}.${hash('sha256', address).slice(0, 16)}`, address, content);
  }
}
