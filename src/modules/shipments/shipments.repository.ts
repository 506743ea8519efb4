import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { Shipment } from './shipment.entity.js';
import type { ShipmentQuery } from './shipments.dto.js';

@Injectable()
export class ShipmentsRepository {
  constructor(
    @InjectRepository(Shipment) private readonly shipmentRepository: Repository<Shipment>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Shipment | null> {
    return this.shipmentRepository.findOneBy({ id });
  }

  /** Oldest first. */
  allOf(orderId: string): Promise<Shipment[]> {
    return this.shipmentRepository.find({ where: { orderId }, order: { createdAt: 'ASC' } });
  }

  list(orderId: string, query: ShipmentQuery): Promise<Page<Shipment>> {
    return this.pager.page(this.shipmentRepository.createQueryBuilder('s').where({ orderId }), query, {
      createdAt: 's.created_at',
    });
  }

  /** Inserts a shipment, or applies `changes` to the one given. */
  save(changes: Partial<Shipment>, shipment = this.shipmentRepository.create()): Promise<Shipment> {
    return this.shipmentRepository.save(this.shipmentRepository.merge(shipment, changes));
  }

  async erase(orderId: string): Promise<void> {
    await this.shipmentRepository.update({ orderId }, { trackingNumber: null, trackingUrl: null, note: null });
  }
}
