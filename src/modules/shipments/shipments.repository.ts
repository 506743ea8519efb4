import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { pageOfEntities } from '../../core/paging/page-of-entities.js';
import type { Page, PageQuery } from '../../core/paging/page.dto.js';
import { Shipment } from './shipment.entity.js';

@Injectable()
export class ShipmentsRepository {
  constructor(@InjectRepository(Shipment) private readonly shipments: Repository<Shipment>) {}

  find(id: string): Promise<Shipment | null> {
    return this.shipments.findOneBy({ id });
  }

  /** Oldest first. */
  allOf(orderId: string): Promise<Shipment[]> {
    return this.shipments.find({ where: { orderId }, order: { createdAt: 'ASC' } });
  }

  list(orderId: string, query: PageQuery): Promise<Page<Shipment>> {
    return pageOfEntities(
      this.shipments.createQueryBuilder('s').where({ orderId }),
      { key: 's.created_at', type: 'time' },
      query,
    );
  }

  /** Inserts a shipment, or applies `changes` to the one given. */
  save(changes: Partial<Shipment>, shipment = this.shipments.create()): Promise<Shipment> {
    return this.shipments.save(this.shipments.merge(shipment, changes));
  }

  async erase(orderId: string): Promise<void> {
    await this.shipments.update({ orderId }, { trackingNumber: null, trackingUrl: null, note: null });
  }
}
