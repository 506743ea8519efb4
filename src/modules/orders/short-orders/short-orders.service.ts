import { Injectable } from '@nestjs/common';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { OrdersRepository } from '../orders.repository.js';
import { MAX_SHORT_ORDERS, type ShortOrdersDto } from './short-orders.dto.js';

@Injectable()
export class ShortOrdersService {
  constructor(
    private readonly ordersRepository: OrdersRepository,
    private readonly stockService: StockService,
  ) {}

  /** The orders that what is on hand does not cover, if older orders are served first. */
  async of(variantId: string): Promise<ShortOrdersDto> {
    const { onHand, reserved } = await this.stockService.inventory(variantId);
    const shortfall = Math.max(0, reserved - (onHand ?? reserved));
    const items = shortfall > 0 ? await this.ordersRepository.shortOf(variantId, shortfall, MAX_SHORT_ORDERS) : [];
    return { shortfall, items };
  }
}
