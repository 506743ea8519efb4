import { Injectable } from '@nestjs/common';
import { batchesOf, writeInBatches } from '#core/database/batches.js';
import { together } from '#core/database/together.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import type { ResolvedFilter } from '../lists/product-filter.js';
import { listingOf } from '../products/listing.js';
import { SearchIndexRepository } from '../search/search-index.repository.js';
import { StockService } from '../stock/stock.service.js';
import type { BulkChanges, CategoryRow, ProductRow } from './bulk-rows.js';
import { BulkRepository, type CodeOwner, type ListedRow } from './bulk.repository.js';

export type { CodeOwner };

const listed = (product: ProductRow): ListedRow => ({
  ...product,
  variants: undefined,
  ...listingOf(product, product.variants),
});

/** Reads and writes many products at a time, for imports and bulk updates. It checks no value and publishes no event. */
@Injectable()
export class BulkService {
  constructor(
    private readonly bulkRepository: BulkRepository,
    private readonly searchIndexRepository: SearchIndexRepository,
    private readonly stockService: StockService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Locks out other bulk writes. Call it first in a unit of work that will write. */
  lockCatalog(): Promise<void> {
    return this.bulkRepository.lockCatalog();
  }

  categories(): Promise<CategoryRow[]> {
    return this.bulkRepository.categories();
  }

  /** Every product's id, by its slug. */
  slugs(): Promise<Map<string, string>> {
    return this.bulkRepository.slugs();
  }

  async codeOwners(kind: 'sku' | 'isbn', codes: string[]): Promise<Map<string, CodeOwner>> {
    const codeOwners = new Map<string, CodeOwner>();
    for await (const batch of batchesOf(codes, 5000)) {
      for (const codeOwner of await (kind === 'sku'
        ? this.bulkRepository.skuOwners(batch)
        : this.bulkRepository.isbnOwners(batch)))
        codeOwners.set(codeOwner.code, codeOwner);
    }
    return codeOwners;
  }

  /** The products that meet a filter. `lock` is as for `products`. */
  idsWhere(filter: ResolvedFilter, lock: boolean): Promise<string[]> {
    return this.bulkRepository.idsWhere(filter, lock);
  }

  /** `lock` keeps editors from these products until the unit of work ends. Orders take no such lock. */
  async products(ids: string[], lock: boolean): Promise<ProductRow[]> {
    if (ids.length === 0) return [];
    if (lock) await this.bulkRepository.lockProducts(ids);
    return this.bulkRepository.products(ids);
  }

  saveCategories(categories: CategoryRow[]): Promise<void> {
    return this.bulkRepository.saveCategories(categories);
  }

  /** Writes everything that needs no variant lock, and stages the rest. `report` gets the progress, from 0 to 1. */
  async prepare(changes: BulkChanges, userId: string | null, report: (done: number) => void): Promise<void> {
    const total =
      changes.changedProducts.length +
      changes.newProducts.length +
      changes.newVariants.length +
      changes.changedVariants.length;
    let done = 0;
    const each = <T>(rows: T[], write: (batch: T[]) => Promise<void>): Promise<void> =>
      writeInBatches(rows, (batch) => {
        report((done += batch.length) / total);
        return write(batch);
      });
    await this.bulkRepository.releaseIsbns(changes.changedProducts.map(({ id, isbn }) => ({ id, isbn })));
    // Each batch's documents are made while the database still writes the batch before.
    const withDocuments = async (writing: Promise<void>, batch: ProductRow[]): Promise<void> => {
      await together(writing, this.searchIndexRepository.save(batch));
    };
    await each(changes.changedProducts, (batch) =>
      withDocuments(this.bulkRepository.updateProducts(batch.map(listed)), batch),
    );
    await each(changes.newProducts, (batch) =>
      withDocuments(this.bulkRepository.insertProducts(batch.map(listed)), batch),
    );
    await each(changes.newVariants, (batch) => this.bulkRepository.insertVariants(batch, userId));
    if (changes.changedVariants.length > 0) await this.bulkRepository.openStage();
    await each(changes.changedVariants, (batch) => this.bulkRepository.stage(batch));
    if (changes.newVariants.length > 1000) this.unitOfWork.afterCommit(() => this.bulkRepository.analyze());
  }

  /** Locks the existing variants that change, in id order, and changes them. Orders for them wait, so commit next. */
  async merge(
    { changedVariants, counts }: { changedVariants: { id: string }[]; counts: BulkChanges['counts'] },
    userId: string | null,
  ): Promise<void> {
    await this.stockService.hold([...changedVariants.map(({ id }) => id), ...counts.map(({ variantId }) => variantId)]);
    if (changedVariants.length > 0) await this.bulkRepository.mergeStage();
    await this.stockService.recount(counts, userId);
  }
}
