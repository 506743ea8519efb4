import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { StockAdjustmentDto } from '#modules/catalog/stock/stock.dto.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { checked, checkedId } from './input.js';

/** Reads and adjusts a variant's stock, through its ledger. Every call joins the running unit of work. */
@Injectable()
export class Stock {
  constructor(
    private readonly stockService: StockService,
    private readonly variantsService: VariantsService,
    private readonly requestContext: RequestContext,
  ) {}

  /** What can be sold now, or `null` if the variant's stock is not tracked. */
  async get(variantId: string): Promise<number | null> {
    return (await this.variantsService.get(checkedId(variantId, 'variant'), 'staff')).stock;
  }

  /**
   * Adds `delta`, which may be negative, and gives the new stock. Throws `insufficient_stock` or `stock_not_tracked`.
   * Sales of the variant wait for the commit, so call it last.
   */
  async adjust(variantId: string, delta: number, reason: string): Promise<number> {
    const adjustment = checked(StockAdjustmentDto, { delta, reason });
    const { actorId } = this.requestContext.origin;
    return (await this.stockService.adjust(actorId, checkedId(variantId, 'variant'), adjustment)).stock;
  }
}
