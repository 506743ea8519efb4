import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pageOfEntities } from '#core/database/paging/page-of-entities.js';
import type { Page, PageQuery } from '#core/database/paging/page.dto.js';
import { Shipment } from './shipment.entity.js';

@Injectable()
export class ShipmentsRepository {
  constructor(@InjectRepository(Shipment) private readonly shipmentRepository: Repository<Shipment>) {}

  find(id: string): Promise<Shipment | null> {
    return this.shipmentRepository.findOneBy({ id });
  }

  /** Oldest first. */
  allOf(orderId: string): Promise<Shipment[]> {
    return this.shipmentRepository.find({ where: { orderId }, order: { createdAt: 'ASC' } });
  }

  list(orderId: string, query: PageQuery): Promise<Page<Shipment>> {
    return pageOfEntities(
      this.shipmentRepository.createQueryBuilder('s').where({ orderId }),
      { key: 's.created_at', type: 'time' },
      query,
    );
  }

  /** Inserts a shipment, or applies `changes` to the one given. */
  save(changes: Partial<Shipment>, shipment = this.shipmentRepository.create()): Promise<Shipment> {
    return this.shipmentRepository.save(this.shipmentRepository.merge(shipment, changes));
  }

  async erase(orderId: string): Promise<void> {
    await this.shipmentRepository.update({ orderId }, { trackingNumber: null, trackingUrl: null, note: null });
  }
}
