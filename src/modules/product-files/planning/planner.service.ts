import { Injectable } from '@nestjs/common';
import { batchesOf } from '../../../core/database/batches.js';
import { BulkService } from '../../catalog/bulk/bulk.service.js';
import type { ImportOptions } from '../product-imports.dto.js';
import { ProductImportsRepository } from '../product-imports.repository.js';
import type { Draft } from '../reading/draft.js';
import type { Problems } from '../reading/problems.js';
import type { Reading } from '../reading/read-file.js';
import { CategoryPlan } from './category-plan.js';
import { matchProducts } from './match-products.js';
import { Plan } from './plan.js';

/** Reads what the store has of a file's products, and hands both to a Plan. */
@Injectable()
export class PlannerService {
  constructor(
    private readonly bulk: BulkService,
    private readonly imports: ProductImportsRepository,
  ) {}

  async plan(
    reading: Reading,
    options: ImportOptions,
    problems: Problems,
    report: (done: number) => void,
  ): Promise<{ plan: Plan; categories: CategoryPlan }> {
    const drafts = reading.products;
    const known = {
      slugs: await this.bulk.slugs(),
      skus: await this.bulk.holders(
        'sku',
        drafts.flatMap(({ variants }) => variants.flatMap(({ sku }) => sku ?? [])),
      ),
      isbns: await this.bulk.holders(
        'isbn',
        drafts.flatMap(({ isbn }) => isbn ?? []),
      ),
    };
    const matches = matchProducts(drafts, { ...known, remembered: await this.imports.keysOf(reading.source) });
    const groups = new Map<string | Draft, [Draft, ...Draft[]]>();
    for (const draft of drafts) {
      const key = matches.get(draft) ?? draft;
      if (!groups.get(key)?.push(draft)) groups.set(key, [draft]);
    }

    const categories = new CategoryPlan(await this.bulk.categories());
    for (const category of reading.categories) categories.idOf(category);
    const plan = new Plan(reading, known, categories, problems, options.stockCount ?? false);
    let done = 0;
    for await (const batch of batchesOf([...groups], 500)) {
      const ids = batch.flatMap(([key]) => (typeof key === 'string' ? key : []));
      const stored = new Map<unknown, Parameters<Plan['add']>[1]>();
      const memories = new Map<unknown, Parameters<Plan['add']>[2]>();
      if (ids.length > 0) {
        for (const product of await this.bulk.products(ids, !options.dryRun)) stored.set(product.id, product);
        for (const memory of await this.imports.memoriesOf(ids)) memories.set(memory.productId, memory);
      }
      for (const [key, group] of batch) plan.add(group, stored.get(key), memories.get(key));
      report((done += batch.length) / groups.size);
    }
    return { plan, categories };
  }
}
