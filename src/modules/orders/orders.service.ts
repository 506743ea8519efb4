import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { assertAccess, type Caller, hasPermission } from '#core/access/caller.js';
import type { Permission } from '#core/access/permissions.js';
import { found, InvalidToken } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { allPages, mapPage, type Page } from '#core/database/paging/page.dto.js';
import { writeTable } from '#core/files/tables/write-table.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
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
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly settings: Settings,
  ) {}

  async get(viewer: Viewer, id: string): Promise<OrderDto> {
    return this.viewFor(viewer, await this.readFor(viewer, id));
  }

  /**
   * The order, if the viewer owns it, or holds the `permission` for what they are about to do with it. Another
   * customer's order looks like none at all.
   */
  async readFor({ caller, token }: Viewer, id: string, permission: Permission = 'orders:read'): Promise<OrderRecord> {
    assertIdentified({ caller, token });
    if (token !== undefined && !this.orderTokens.opens(id, token))
      throw new InvalidToken("This is not the order's token.");
    const order = await this.read(id);
    const isAllowed = token !== undefined || isOwner(caller, order) || hasPermission(caller, permission);
    if (!isAllowed && hasPermission(caller, 'orders:read')) assertAccess(caller, permission);
    return found(isAllowed ? order : undefined, 'order');
  }

  /** What a viewer who has passed `readFor` is shown. */
  viewFor({ caller }: Viewer, order: Readonly<OrderRecord>): OrderDto {
    const view = this.view(order, audienceOf(caller));
    return hasPermission(caller, 'orders:read') || isOwner(caller, order) ? view : withoutAccounts(view);
  }

  /** An order as an answer. `public` leaves out the private custom fields. */
  view(order: Readonly<OrderRecord>, audience: Audience): OrderDto {
    return toOrderDto(order, this.customFieldRegistry.view('order', order.customFields, audience));
  }

  async list(caller: Caller, query: OrderQuery): Promise<Page<OrderDto>> {
    const page = await this.ordersRepository.list(query, hasPermission(caller, 'orders:read') ? undefined : caller);
    return mapPage(page, (order) => this.view(order, audienceOf(caller)));
  }

  /** For plugins, which act for no caller. */
  async listAll(query: OrderQuery, audience: Audience = 'staff'): Promise<Page<OrderDto>> {
    return mapPage(await this.ordersRepository.list(query, undefined), (order) => this.view(order, audience));
  }

  export(filter: OrderFilter): Readable {
    const orders = allPages((page) => this.listAll({ ...new OrderQuery(), ...filter, ...page }));
    const customFields = this.customFieldRegistry.fieldsOf('order');
    return writeTable('csv', orderTable(orders, this.settings.store.timeZone, customFields));
  }

  /** For code that acts for no caller. */
  async read(id: string): Promise<OrderRecord> {
    return found(await this.ordersRepository.find(id), 'order');
  }

  /** Several orders in one statement, by their ids. */
  async readMany(ids: string[]): Promise<Map<string, OrderRecord>> {
    return new Map((await this.ordersRepository.findMany(ids)).map((order) => [order.id, order]));
  }
}

export function audienceOf(caller: Caller | undefined): Audience {
  return hasPermission(caller, 'orders:read') ? 'staff' : 'public';
}

function isOwner(caller: Caller | undefined, { customerId, email }: Readonly<OrderRecord>): boolean {
  if (!caller) return false;
  return customerId === null ? caller.emailClaimed === true && caller.email === email : customerId === caller.id;
}
