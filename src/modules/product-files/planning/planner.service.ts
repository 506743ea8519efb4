import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import type { BulkChanges, CategoryRow, ProductRow } from '#modules/catalog/bulk/bulk-rows.js';
import { BulkService } from '#modules/catalog/bulk/bulk.service.js';
import type { ImportedProduct } from '../imported-product.entity.js';
import type { ImportOptions } from '../import-options.dto.js';
import type { ImportCountsDto } from '../product-imports.dto.js';
import { ProductImportsRepository } from '../product-imports.repository.js';
import type { Draft, DraftVariant } from '../reading/draft.js';
import type { Problems } from '../reading/problems.js';
import type { ParsedFile } from '../reading/read-file.js';
import { CategoryPlan } from './category-plan.js';
import { type Known, matchProducts, matchUpdates } from './match-products.js';
import { Plan } from './plan.js';
import { Preview } from './preview.js';
import { UpdatePlan } from './update-plan.js';

export interface Planned {
  counts: ImportCountsDto;
  changes: BulkChanges;
  categories: CategoryRow[];
  importRecords: ImportedProduct[];
  oldPaths: Map<string, string>;
  preview: Preview;
  unknownSkus: string[];
  draftReasons: string[];
}

/** One import's file and what goes with it. `report` gets the progress, from 0 to 1. */
interface Planning {
  parsedFile: ParsedFile;
  options: ImportOptions;
  problems: Problems;
  report: (done: number) => void;
}

/** The drafts that are one product, with its id if the store has it. */
interface Group {
  id?: string;
  drafts: [Draft, ...Draft[]];
}

/** Loads the existing products that match a file's, and builds a plan from both. */
@Injectable()
export class PlannerService {
  constructor(
    private readonly bulkService: BulkService,
    private readonly productImportsRepository: ProductImportsRepository,
    private readonly settings: Settings,
  ) {}

  /** Empties `parsedFile.products`, and lets each draft go once it is planned, so that a large file is not held twice. */
  async plan(planning: Planning): Promise<Planned> {
    const { parsedFile, problems } = planning;
    const known = await this.knownOf(parsedFile);
    const categories = new CategoryPlan(await this.bulkService.categories(), problems, parsedFile.columns);
    const preview = new Preview({
      currency: this.settings.store.currency,
      publicUrl: this.settings.PUBLIC_URL,
      categoryNameOf: (id) => categories.nameOf(id),
    });
    const updates = parsedFile.updates && matchUpdates(parsedFile.products, known);
    if (updates && (parsedFile.updates === 'only' || updates.some(({ id }) => id))) {
      parsedFile.products.length = 0;
      return this.planUpdates(planning, updates, preview);
    }
    return this.planProducts(planning, known, categories, preview);
  }

  private async planProducts(
    planning: Planning,
    known: Known,
    categories: CategoryPlan,
    preview: Preview,
  ): Promise<Planned> {
    const { parsedFile, options, problems } = planning;
    const { doubts = [] } = parsedFile;
    for (const doubt of doubts) problems.warn(null, null, `${doubt} New products come in as drafts.`);
    if (doubts.length > 0) for (const draft of parsedFile.products) draft.isDoubtful = true;
    const groups = groupsOf(parsedFile.products.splice(0), known);
    known.previous = [];
    categories.addAll([
      ...parsedFile.categories,
      ...groups.flatMap(({ drafts }) => drafts[0].category ?? []),
      ...groups.flatMap(({ drafts }) => drafts[0].furtherCategories ?? []),
    ]);
    const plan = new Plan(parsedFile, known, categories, problems, preview, options.stockCount ?? false);
    await this.withStored(planning, groups, ({ drafts }, stored, importRecord) => {
      plan.add(drafts, stored, importRecord);
    });
    const { changes, importRecords, oldPaths } = plan;
    return {
      ...{ counts: plan.finish(), changes, importRecords, oldPaths, preview },
      ...{ categories: [...categories.toSave], unknownSkus: [], draftReasons: doubts },
    };
  }

  private async planUpdates(
    planning: Planning,
    groups: { id?: string; variants: DraftVariant[] }[],
    preview: Preview,
  ): Promise<Planned> {
    const { parsedFile, options, problems } = planning;
    const plan = new UpdatePlan(parsedFile.columns.sku ?? null, problems, preview, options.stockCount ?? false);
    await this.withStored(planning, groups, ({ variants }, stored, importRecord) => {
      plan.add(variants, stored, importRecord);
    });
    const { counts, changes, importRecords, unknownSkus } = plan;
    return {
      counts,
      changes,
      importRecords,
      unknownSkus,
      preview,
      categories: [],
      oldPaths: new Map(),
      draftReasons: [],
    };
  }

  /** Empties `groups`, and gives each to `add` with what the store has of it. */
  private async withStored<Item extends { id?: string }>(
    { options, report }: Planning,
    groups: Item[],
    add: (group: Item, stored: ProductRow | undefined, importRecord: ImportedProduct | undefined) => void,
  ): Promise<void> {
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
      for (const group of batch) add(group, stored.get(group.id ?? ''), importRecords.get(group.id ?? ''));
    }
  }

  private async knownOf({ products, source }: ParsedFile): Promise<Known> {
    const skus = products.flatMap(({ variants }) => variants.flatMap(({ sku }) => sku ?? []));
    return {
      slugs: await this.bulkService.slugs(),
      skus: await this.bulkService.codeOwners('sku', skus),
      isbns: await this.bulkService.codeOwners(
        'isbn',
        products.flatMap(({ isbn }) => isbn ?? []),
      ),
      previous: await this.productImportsRepository.keysOf(source),
    };
  }
}

function groupsOf(drafts: Draft[], known: Known): Group[] {
  const matches = matchProducts(drafts, known);
  const groups = new Map<string | Draft, Group>();
  for (const draft of drafts) {
    const id = matches.get(draft);
    if (!groups.get(id ?? draft)?.drafts.push(draft)) groups.set(id ?? draft, { id, drafts: [draft] });
  }
  return [...groups.values()];
}
