import { Injectable } from '@nestjs/common';
import type { Readable } from 'node:stream';
import { type Caller, hasRole } from '#core/access/caller.js';
import { found, InvalidToken } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { allPages, mapPage, type Page } from '#core/database/paging/page.dto.js';
import { writeTable } from '#core/files/tables/write-table.js';
import { OrderTokens } from './guests/order-tokens.js';
import { assertIdentified, type Viewer } from './guests/viewer.js';
import type { OrderRecord } from './order-record.js';
import { orderTable } from './order-table.js';
import { toOrderDto, withoutAccounts } from './order-view.js';
import { type OrderDto, type OrderFilter, OrderQuery } from './orders.dto.js';
import { OrdersRepository } from './orders.repository.js';

/** Who may read which order. */
@Injectable()
export class OrdersService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly orderTokens: OrderTokens,
    private readonly settings: Settings,
  ) {}

  async get(viewer: Viewer, id: string): Promise<OrderDto> {
    return this.viewFor(viewer, await this.readFor(viewer, id));
  }

  /** The order, if the viewer may see it. Another customer's order looks like none at all. */
  async readFor({ caller, token }: Viewer, id: string): Promise<OrderRecord> {
    assertIdentified({ caller, token });
    if (token !== undefined && !this.orderTokens.opens(id, token))
      throw new InvalidToken("This is not the order's token.");
    const order = await this.read(id);
    return found(token !== undefined || isStaffOrOwner(caller, order) ? order : undefined, 'order');
  }

  /** What a viewer who has passed `readFor` is shown. */
  viewFor({ caller }: Viewer, order: Readonly<OrderRecord>): OrderDto {
    return isStaffOrOwner(caller, order) ? toOrderDto(order) : withoutAccounts(toOrderDto(order));
  }

  async list(caller: Caller, query: OrderQuery): Promise<Page<OrderDto>> {
    return mapPage(await this.ordersRepository.list(query, hasRole(caller, 'admin') ? undefined : caller), toOrderDto);
  }

  /** For plugins, which act for no caller. */
  async listAll(query: OrderQuery): Promise<Page<OrderDto>> {
    return mapPage(await this.ordersRepository.list(query, undefined), toOrderDto);
  }

  export(filter: OrderFilter): Readable {
    const orders = allPages((page) => this.listAll({ ...new OrderQuery(), ...filter, ...page }));
    return writeTable('csv', orderTable(orders, this.settings.STORE_TIME_ZONE));
  }

  /** For code that acts for no caller. */
  async read(id: string): Promise<OrderRecord> {
    return found(await this.ordersRepository.find(id), 'order');
  }

  /** Several orders in one statement, by their ids. */
  async readMany(ids: string[]): Promise<Map<string, OrderRecord>> {
    return new Map((await this.ordersRepository.findMany(ids)).map((order) => [order.id, order]));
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

function isStaffOrOwner(caller: Caller | undefined, { customerId, email }: Readonly<OrderRecord>): boolean {
  if (!caller) return false;
  if (hasRole(caller, 'admin')) return true;
  return customerId === null ? caller.emailVerified && caller.email === email : customerId === caller.id;
}
