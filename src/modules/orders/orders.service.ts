import { Injectable } from '@nestjs/common';
import type { Readable } from 'node:stream';
import { type Caller, hasRole } from '#core/access/caller.js';
import { found, InvalidToken, Unauthenticated } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { allPages, type Page } from '#core/database/paging/page.dto.js';
import { writeTable } from '#core/files/tables/write-table.js';
import { OrderTokens } from './guests/order-tokens.js';
import type { Viewer } from './guests/viewer.js';
import { orderTable } from './order-table.js';
import type { OrderDto, OrderFilter, OrderQuery } from './orders.dto.js';
import { OrdersRepository } from './orders.repository.js';

/** Who may read which order. */
@Injectable()
export class OrdersService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly orderTokens: OrderTokens,
    private readonly settings: Settings,
  ) {}

  /** Another customer's order looks like none at all. */
  async get({ caller, token }: Viewer, id: string): Promise<OrderDto> {
    if (!caller && token === undefined) throw new Unauthenticated("Sign in, or send the order's token as Order-Token.");
    if (token !== undefined && !this.orderTokens.opens(id, token))
      throw new InvalidToken("This is not the order's token.");
    const order = await this.read(id);
    if (caller && (hasRole(caller, 'admin') || owns(caller, order))) return order;
    // A guest must not learn that the address has an account.
    return found(token === undefined ? undefined : { ...order, customerId: null }, 'order');
  }

  list(caller: Caller, query: OrderQuery): Promise<Page<OrderDto>> {
    return this.ordersRepository.list(query, hasRole(caller, 'admin') ? undefined : caller);
  }

  /** For plugins, which act for no caller. */
  listAll(query: OrderQuery): Promise<Page<OrderDto>> {
    return this.ordersRepository.list(query, undefined);
  }

  export(filter: OrderFilter): Readable {
    return writeTable(
      'csv',
      orderTable(allPages((page) => this.ordersRepository.list({ ...filter, ...page }, undefined))),
    );
  }

  /** For subscribers, which act for no caller. */
  async read(id: string): Promise<OrderDto> {
    return found(await this.ordersRepository.find(id), 'order');
  }

  /** Prices are bare numbers, so another currency would change what each of them means. */
  async assertCurrency(): Promise<void> {
    const { STORE_CURRENCY } = this.settings;
    const used = (await this.ordersRepository.firstCurrency()) ?? STORE_CURRENCY;
    if (used !== STORE_CURRENCY)
      throw new Error(
        `STORE_CURRENCY is ${STORE_CURRENCY}, but this store has orders in ${used}. Set it to ${used}, or start a new store with DEMO_DATA=false.`,
      );
  }
}

function owns(caller: Caller, { customerId, email }: OrderDto): boolean {
  return customerId === null ? caller.emailVerified && caller.email === email : customerId === caller.id;
}
