import { Injectable, SetMetadata } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import type { ErrorKind } from '#core/common/domain-error.js';
import { addToDocument } from '#core/http/openapi/additions.js';
import type { OrderRecord } from '../order-record.js';
import { OrderDto } from '../orders.dto.js';
import { OrdersService } from '../orders.service.js';

const ORDER_CHECK = Symbol('order check');

/** Why an order is checked: its buyer places it, staff place it, or staff change its items, shipping or address. */
export type OrderOccasion = 'checkout' | 'staff_order' | 'correction';

type Check = (order: OrderDto, occasion: OrderOccasion) => Promise<void> | void;

/**
 * Lets the method refuse an order, by throwing one of `errors`, which join the OpenAPI document. It runs in the order's
 * unit of work, so it may use the database, but must call no other server and must not change the order.
 *
 * @example
 * ```ts
 * const TooSmall = defineError(409, 'order_too_small', 'The least that we send is 10.00.');
 *
 * @OrderCheck(TooSmall)
 * check(order: Order): void {
 *   if (order.subtotal < 1000) throw new TooSmall();
 * }
 * ```
 */
export function OrderCheck(
  ...errors: ErrorKind[]
): <Method extends Check>(target: object, key: string, descriptor: TypedPropertyDescriptor<Method>) => void {
  return (target, key, descriptor) => {
    SetMetadata(ORDER_CHECK, {})(target, key, descriptor);
    addToDocument(target.constructor, { operationIds: ['placeOrder', 'placeStaffOrder', 'updateOrder'], errors });
  };
}

/** Runs the methods that are declared with `@OrderCheck`. */
@Injectable()
export class OrderChecks {
  private checks?: { run: Check }[];

  constructor(
    private readonly ordersService: OrdersService,
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
  ) {}

  async run(order: Readonly<OrderRecord>, occasion: OrderOccasion): Promise<void> {
    this.checks ??= decoratedMethods<{ run: Check }>(this.discoveryService, this.metadataScanner, ORDER_CHECK);
    // Each gets a copy, so that none can change what is stored or answered.
    for (const { run } of this.checks) await run(structuredClone(this.ordersService.view(order, 'staff')), occasion);
  }
}
