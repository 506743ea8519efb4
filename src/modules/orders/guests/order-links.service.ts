import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { Events } from '#core/messaging/events/events.js';
import { UsersService } from '#modules/users/users.service.js';
import { OrderLinkRequested } from '../orders.events.js';
import { OrdersRepository } from '../orders.repository.js';
import type { OrderReferenceDto } from './order-links.dto.js';

/** Numbers are easy to guess, so whoever knows a buyer's address gets only a few tries in an hour. */
const TRIES = { ofNetwork: 20, ofAddress: 6 };

/** Finds an order by its number and its e-mail address, without telling the asker whether there is one. */
@Injectable()
export class OrderLinksService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly usersService: UsersService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** A job looks for the order, and mails its link. */
  async request({ orderNumber, email }: OrderReferenceDto): Promise<void> {
    await this.countTry('order links', { email });
    await this.unitOfWork.run(() => {
      this.events.publish(OrderLinkRequested, { orderNumber, email });
    });
  }

  /** Call it outside a unit of work. */
  async countTry(name: string, { email }: Pick<OrderReferenceDto, 'email'>): Promise<void> {
    await this.rateLimits.count({ name, tries: TRIES.ofNetwork, seconds: 3600 }, this.requestContext.network);
    await this.rateLimits.count({ name, tries: TRIES.ofAddress, seconds: 3600 }, email);
  }

  /** The address may also be the one that the order's account has now. */
  async findOrderId({ orderNumber, email }: OrderReferenceDto): Promise<string | undefined> {
    const number = /^\D*(\d{1,15})\D*$/.exec(orderNumber)?.[1];
    const order = number ? await this.ordersRepository.findByNumber(number) : undefined;
    if (!order || order.email === email) return order?.id;
    const mailbox = order.customerId && (await this.usersService.findOpenAccountEmail(order.customerId));
    return mailbox === email ? order.id : undefined;
  }
}
