import { Injectable, type Type } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { UUID } from '#core/common/slug.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import type { Audience } from '#core/validation/custom-fields/custom-field.js';
import { CorrectionsService } from '#modules/corrections/corrections.service.js';
import { OrderErasureService } from '#modules/orders/erasure/order-erasure.service.js';
import { orderCall } from '#modules/orders/order-call.js';
import { OrderChangesService } from '#modules/orders/order-changes.service.js';
import { actorOf, type LockedOrder } from '#modules/orders/order-record.js';
import { OrderTransitionsService } from '#modules/orders/order-transitions.service.js';
import { OrderDto, OrderQuery, StepNoteDto } from '#modules/orders/orders.dto.js';
import { OrdersService } from '#modules/orders/orders.service.js';
import { InternalNoteDto } from '#modules/orders/timeline/timeline.dto.js';
import { TimelineService } from '#modules/orders/timeline/timeline.service.js';
import { RecordedPaymentDto } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { NewRefundDto } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { NewOrderShipmentDto } from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { checked, checkedId } from './input.js';
import type { Refund, Shipment } from './order-records.js';
import { PurchasesRepository } from './purchases.repository.js';

/** An order with its lines, as the API shows it to admins. */
export type Order = OrderDto;

/**
 * Reads and changes orders, under the API's rules but with no check of access. Every call joins the running unit of
 * work, and none waits for a payment provider. In a subscriber, which may run twice, give the event's id as `key`: for
 * 24 hours, a repeat under it does nothing more.
 */
@Injectable()
export class Orders {
  constructor(
    private readonly ordersService: OrdersService,
    private readonly orderChangesService: OrderChangesService,
    private readonly orderTransitionsService: OrderTransitionsService,
    private readonly orderErasureService: OrderErasureService,
    private readonly timelineService: TimelineService,
    private readonly correctionsService: CorrectionsService,
    private readonly paymentsService: PaymentsService,
    private readonly shipmentsService: ShipmentsService,
    private readonly refundsService: RefundsService,
    private readonly purchasesRepository: PurchasesRepository,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly idempotencyService: IdempotencyService,
    private readonly requestContext: RequestContext,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** An order by its id. Throws `not_found`. `public` leaves out the private custom fields. */
  async get(id: string, audience: Audience = 'staff'): Promise<Order> {
    return this.ordersService.view(await this.ordersService.read(checkedId(id, 'order')), audience);
  }

  /** Takes the query of `GET /orders`, and lists every customer's. */
  async list(query: Partial<OrderQuery> = {}, audience: Audience = 'staff'): Promise<Page<Order>> {
    return this.ordersService.listAll(checked(OrderQuery, query), audience);
  }

  /** Whether the user has paid for a unit of any of the product's variants, and has not had it refunded. */
  async hasBought(userId: string, productId: string): Promise<boolean> {
    return UUID.test(userId) && UUID.test(productId) && this.purchasesRepository.exists(userId, productId);
  }

  /** Reads an order, and keeps every other change to it waiting until the unit of work ends. */
  async lock(id: string): Promise<Order> {
    if (!this.unitOfWork.client) throw new Error('lock() needs a running unit of work.');
    return this.ordersService.view(await this.orderChangesService.lock(checkedId(id, 'order')), 'staff');
  }

  /** Records money that was taken elsewhere. Takes the body of `POST /orders/{id}/pay`. */
  async markPaid(id: string, payment: RecordedPaymentDto = {}, key?: string): Promise<Order> {
    const request = checked(RecordedPaymentDto, payment);
    return this.act('pay', id, request, key, (order) => this.paymentsService.record(this.caller, order.id, request));
  }

  /** Takes the body of `POST /orders/{id}/shipments`. Without `items`, it ships all that is open. */
  async ship(id: string, shipment: NewOrderShipmentDto = {}, key?: string): Promise<Shipment> {
    const request = checked(NewOrderShipmentDto, shipment);
    const made = await this.act('ship', id, request, key, async (order) => ({
      id: (await this.shipmentsService.add(order, request, actorOf(this.caller, request))).id,
    }));
    return this.shipmentsService.read(made.id);
  }

  /** Completes a shipped order. The customer sees the `note`. */
  async complete(id: string, step: StepNoteDto = {}, key?: string): Promise<Order> {
    const request = checked(StepNoteDto, step);
    return this.act('complete', id, request, key, (order) =>
      this.orderTransitionsService.complete(this.caller, order.id, request),
    );
  }

  /** Cancels an order of which nothing has shipped. What was paid is refunded after the commit. */
  async cancel(id: string, step: StepNoteDto = {}, key?: string): Promise<Order> {
    const request = checked(StepNoteDto, step);
    return this.act('cancel', id, request, key, async (order) => {
      await this.orderTransitionsService.cancelLocked(order, actorOf(this.caller, request));
      return this.ordersService.view(order, 'staff');
    });
  }

  /**
   * Takes the body of `POST /orders/{id}/refunds`. The refund is `pending`, and goes to its provider after the commit.
   * `RefundSucceeded` or `RefundFailed` tells how it ends.
   */
  async refund(id: string, refund: NewRefundDto = {}, key?: string): Promise<Refund> {
    const request = checked(NewRefundDto, refund);
    const made = await this.act('refund', id, request, key, async (order) => ({
      id: (await this.refundsService.queue(order, request, this.caller?.id ?? null)).id,
    }));
    return this.refundsService.get(made.id);
  }

  /** Puts a note on the order's timeline, which only staff see. */
  async addNote(id: string, note: string, key?: string): Promise<void> {
    const request = checked(InternalNoteDto, { note });
    await this.act('note', id, request, key, (order) => this.timelineService.addNote(this.caller, order.id, request));
  }

  /**
   * Writes some of the custom fields of the class `type`. If none changes, nothing is written or published. Nor is it
   * for a closed account's order, so that a late job cannot bring back what was erased.
   */
  setCustomFields<Fields extends object>(
    id: string,
    type: Type<Fields>,
    values: Partial<NoInfer<Fields>>,
  ): Promise<void> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(checkedId(id, 'order'));
      const { customFields } = this.ordersService.view(order, 'staff');
      if (!this.customFieldRegistry.wouldChange('order', customFields, type, values)) return;
      if (await this.orderErasureService.closedAccountOf(order)) return;
      await this.correctionsService.correct(this.caller, order.id, { customFields: values }, 'plugin');
    });
  }

  private get caller(): { id: string } | undefined {
    const { actorId } = this.requestContext.origin;
    return actorId === null ? undefined : { id: actorId };
  }

  /** Runs `work` with the order locked, and once for each key. */
  private act<Answer extends object>(
    action: string,
    id: string,
    request: object,
    key: string | undefined,
    work: (order: LockedOrder) => Promise<Answer>,
  ): Promise<Answer> {
    const orderId = checkedId(id, 'order');
    return this.idempotencyService.run(orderCall(`plugin ${action}`, {}, orderId, request, key), async () =>
      work(await this.orderChangesService.lock(orderId)),
    );
  }
}
