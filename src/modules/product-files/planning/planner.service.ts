import { Injectable } from '@nestjs/common';
import type { BulkChanges, CategoryRow } from '#modules/catalog/bulk/bulk-rows.js';
import { BulkService } from '#modules/catalog/bulk/bulk.service.js';
import type { ImportedProduct } from '../imported-product.entity.js';
import type { ImportCountsDto, ImportOptions } from '../product-imports.dto.js';
import { ProductImportsRepository } from '../product-imports.repository.js';
import type { Draft } from '../reading/draft.js';
import type { Problems } from '../reading/problems.js';
import type { ParsedFile } from '../reading/read-file.js';
import { CategoryPlan } from './category-plan.js';
import { type Known, matchProducts } from './match-products.js';
import { Plan } from './plan.js';

export interface Planned {
  counts: ImportCountsDto;
  changes: BulkChanges;
  categories: CategoryRow[];
  importRecords: ImportedProduct[];
}

/** The drafts that are one product, with its id if the store has it. */
interface Group {
  id?: string;
  drafts: [Draft, ...Draft[]];
}

/** Loads the existing products that match a file's, and builds a Plan from both. */
@Injectable()
export class PlannerService {
  constructor(
    private readonly bulkService: BulkService,
    private readonly productImportsRepository: ProductImportsRepository,
  ) {}

  /** Empties `reading.products`, and lets each draft go once it is planned, so that a large file is not held twice. */
  async plan(
    parsedFile: ParsedFile,
    options: ImportOptions,
    problems: Problems,
    report: (done: number) => void,
  ): Promise<Planned> {
    const { known, groups } = await this.match(parsedFile.products.splice(0), parsedFile.source);
    const categories = new CategoryPlan(await this.bulkService.categories(), problems, parsedFile.columns);
    categories.addAll([...parsedFile.categories, ...groups.flatMap(({ drafts }) => drafts[0].category ?? [])]);
    const plan = new Plan(parsedFile, known, categories, problems, options.stockCount ?? false);

    const total = groups.length;
    while (groups.length > 0) {
      report(1 - groups.length / total);
      const batch = groups.splice(0, 500);
      const ids = batch.flatMap(({ id }) => id ?? []);
      const stored = new Map(
        (await this.bulkService.products(ids, !options.dryRun)).map((product) => [product.id, product]),
      );
      const importRecords = new Map(
        (await this.productImportsRepository.findImportRecords(ids)).map((importRecord) => [
          importRecord.productId,
          importRecord,
        ]),
      );
      for (const { id = '', drafts } of batch) plan.add(drafts, stored.get(id), importRecords.get(id));
    }
    return {
      counts: plan.finish(),
      changes: plan.changes,
      importRecords: plan.importRecords,
      categories: [...categories.toSave],
    };
  }

  private async match(drafts: Draft[], source: string): Promise<{ known: Omit<Known, 'previous'>; groups: Group[] }> {
    const skus = drafts.flatMap(({ variants }) => variants.flatMap(({ sku }) => sku ?? []));
    const isbns = drafts.flatMap(({ isbn }) => isbn ?? []);
    const known = {
      slugs: await this.bulkService.slugs(),
      skus: await this.bulkService.codeOwners('sku', skus),
      isbns: await this.bulkService.codeOwners('isbn', isbns),
    };
    const matches = matchProducts(drafts, { ...known, previous: await this.productImportsRepository.keysOf(source) });

    const groups = new Map<string | Draft, Group>();
    for (const draft of drafts) {
      const id = matches.get(draft);
      if (!groups.get(id ?? draft)?.drafts.push(draft)) groups.set(id ?? draft, { id, drafts: [draft] });
    }
    return { known, groups: [...groups.values()] };
  }
}
