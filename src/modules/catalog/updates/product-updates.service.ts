import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { batchesOf } from '#core/database/batches.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { Events } from '#core/messaging/events/events.js';
import type { BulkChanges, ProductRow } from '../bulk/bulk-rows.js';
import { BulkService } from '../bulk/bulk.service.js';
import { ProductsUpdated } from '../catalog.events.js';
import { CategoriesService } from '../categories/categories.service.js';
import { ProductFiltersService } from '../lists/product-filters.service.js';
import { applyUpdate, changeBetween } from './apply-update.js';
import {
  MAX_LISTED_CHANGES,
  ProductUpdateDto,
  ProductUpdateFilterDto,
  ProductUpdateResultDto,
} from './product-updates.dto.js';

/** Changes many products in one transaction, by the steps of an import. */
@Injectable()
export class ProductUpdatesService {
  constructor(
    private readonly bulkService: BulkService,
    private readonly productFiltersService: ProductFiltersService,
    private readonly categoriesService: CategoriesService,
    private readonly idempotencyService: IdempotencyService,
    private readonly events: Events,
    private readonly settings: Settings,
  ) {}

  update(userId: string, update: ProductUpdateDto, key?: string): Promise<ProductUpdateResultDto> {
    const { filter, dryRun = false, ...asked } = update;
    // A dry run does not use up the key, which the real run may then have.
    const call = { scope: `product updates ${userId}`, key: dryRun ? undefined : key, request: update };
    return this.idempotencyService.run(call, async () => {
      assertOneChange(asked);
      if (!dryRun) await this.bulkService.lockCatalog();
      await this.categoriesService.hold(update.categoryId ? [update.categoryId] : [], 'categoryId');
      await this.categoriesService.hold(update.addCategoryIds ?? [], 'addCategoryIds');

      const { currency } = this.settings.store;
      const result: ProductUpdateResultDto = { products: 0, variants: 0, currency, changes: [] };
      const staged: { id: string }[] = [];
      for await (const ids of batchesOf(await this.matching(filter, !dryRun))) {
        const changes = plan(await this.bulkService.products(ids, false), update, result);
        if (dryRun) continue;
        await this.bulkService.prepare(changes, userId, () => undefined);
        for (const { id } of changes.changedVariants) staged.push({ id });
      }
      if (dryRun || result.products === 0) return result;

      const details = { filter, ...asked, products: result.products, variants: result.variants };
      this.events.publish(ProductsUpdated, { id: randomUUID(), details });
      await this.bulkService.merge({ changedVariants: staged, counts: [] }, userId);
      return result;
    });
  }

  private async matching({ ids, ...filter }: ProductUpdateFilterDto, lock: boolean): Promise<string[]> {
    if (ids?.length === 0) return [];
    const resolved = await this.productFiltersService.resolve({ ...filter, ids: ids?.join() });
    return this.bulkService.idsWhere(resolved, lock);
  }
}

function assertOneChange(asked: Omit<ProductUpdateDto, 'filter' | 'dryRun'>): void {
  if (Object.keys(asked).length === 0)
    throw invalid(fault('body', 'required', 'must name a change, such as pricePercent or status'));
  if (asked.pricePercent !== undefined && asked.priceAmount !== undefined)
    throw invalid(fault('priceAmount', 'conflict', 'cannot be used together with pricePercent'));
}

/** Works out what the update changes of these products, and adds it to `result`. */
function plan(products: ProductRow[], update: ProductUpdateDto, result: ProductUpdateResultDto): BulkChanges {
  const changes: BulkChanges = {
    newProducts: [],
    changedProducts: [],
    newVariants: [],
    changedVariants: [],
    counts: [],
  };
  for (const before of products) {
    const after = applyUpdate(before, update);
    const change = changeBetween(before, after);
    if (!change) continue;
    changes.changedProducts.push(after);
    changes.changedVariants.push(...after.variants.filter((variant, index) => variant !== before.variants[index]));
    result.products++;
    result.variants += change.to.variants.length;
    if (result.changes.length < MAX_LISTED_CHANGES) result.changes.push(change);
  }
  return changes;
}
