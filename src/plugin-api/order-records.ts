import { Injectable } from '@nestjs/common';
import { DisputeDto } from '#modules/payments/disputes/disputes.dto.js';
import { DisputesService } from '#modules/payments/disputes/disputes.service.js';
import { PaymentDto } from '#modules/payments/payments.dto.js';
import { PaymentsService } from '#modules/payments/payments.service.js';
import { RefundDto } from '#modules/payments/refunds/refunds.dto.js';
import { RefundsService } from '#modules/payments/refunds/refunds.service.js';
import { OrderReturnDto } from '#modules/returns/returns.dto.js';
import { ReturnsService } from '#modules/returns/returns.service.js';
import { OrderShipmentDto } from '#modules/shipments/shipments.dto.js';
import { ShipmentsService } from '#modules/shipments/shipments.service.js';
import { checkedId } from './input.js';

/** One try at paying an order, as the API shows it. */
export type Payment = PaymentDto;
/** One parcel of an order, as the API shows it. */
export type Shipment = OrderShipmentDto;
/** Money that is paid back, as the API shows it to admins. */
export type Refund = RefundDto;
/** Goods that a customer sends back, as the API shows them to admins. */
export type Return = OrderReturnDto;
/** A chargeback, as the API shows it to admins. */
export type Dispute = DisputeDto;

/** Reads what has happened to orders, by the ids that events carry. Each has an `orderId`, or throws `not_found`. */
@Injectable()
export class OrderRecords {
  constructor(
    private readonly paymentsService: PaymentsService,
    private readonly shipmentsService: ShipmentsService,
    private readonly refundsService: RefundsService,
    private readonly returnsService: ReturnsService,
    private readonly disputesService: DisputesService,
  ) {}

  async getPayment(id: string): Promise<Payment> {
    return this.paymentsService.read(checkedId(id, 'payment'));
  }

  async getShipment(id: string): Promise<Shipment> {
    return this.shipmentsService.read(checkedId(id, 'shipment'));
  }

  async getRefund(id: string): Promise<Refund> {
    return this.refundsService.get(checkedId(id, 'refund'));
  }

  async getReturn(id: string): Promise<Return> {
    return this.returnsService.read(checkedId(id, 'return'));
  }

  async getDispute(id: string): Promise<Dispute> {
    return this.disputesService.get(checkedId(id, 'dispute'));
  }
}
