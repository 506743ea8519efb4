import { Injectable } from '@nestjs/common';
import { type DomainEvent, Subscribe } from '../../core/events/event.js';
import type { Letter } from '../../core/mail/layout.js';
import { Mailer } from '../../core/mail/mailer.js';
import type { OrderDto } from '../orders/orders.dto.js';
import { OrderPlaced, OrderShipped } from '../orders/orders.events.js';
import { OrdersService } from '../orders/orders.service.js';
import { UsersService } from '../users/users.service.js';
import { orderConfirmation, orderShipped } from './order-letters.js';

const priority = 10;

@Injectable()
export class OrderMailsService {
  constructor(
    private readonly orders: OrdersService,
    private readonly users: UsersService,
    private readonly mailer: Mailer,
  ) {}

  @Subscribe({ name: 'mail.order-placed', priority }, OrderPlaced)
  placed(event: DomainEvent): Promise<void> {
    return this.send(event, orderConfirmation);
  }

  @Subscribe({ name: 'mail.order-shipped', priority }, OrderShipped)
  shipped(event: DomainEvent): Promise<void> {
    return this.send(event, orderShipped);
  }

  private async send({ id, data }: DomainEvent, letter: (order: OrderDto) => Letter): Promise<void> {
    const order = await this.orders.read(data.id);
    const customer = await this.users.get(order.customerId);
    if (!customer.closedAt) await this.mailer.send(id, customer.email, letter(order));
  }
}
