import { Injectable } from '@nestjs/common';
import { Settings } from '../../core/config/settings.js';
import { batchesOf } from '../../core/database/batches.js';
import { UnitOfWork } from '../../core/database/unit-of-work.js';
import { Events } from '../../core/events/events.js';
import { BulkService } from '../catalog/bulk/bulk.service.js';
import { PlannerService } from './planning/planner.service.js';
import { ProductsImported } from './product-files.events.js';
import type { ProductImport } from './product-import.entity.js';
import type { ImportResult } from './product-imports.dto.js';
import { ProductImportsRepository } from './product-imports.repository.js';
import { Problems } from './reading/problems.js';
import { readFile } from './reading/read-file.js';

/** Reads a file, plans its changes, and writes all of them in one transaction. docs/import.md explains the steps. */
@Injectable()
export class ImporterService {
  constructor(
    private readonly planner: PlannerService,
    private readonly bulk: BulkService,
    private readonly imports: ProductImportsRepository,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async run(
    { id, options, origin }: Pick<ProductImport, 'id' | 'options' | 'origin'>,
    bytes: Buffer,
    report: (percent: number) => void,
  ): Promise<void> {
    const stage =
      (from: number, to: number) =>
      (done: number): void => {
        report(Math.floor(from + (to - from) * done));
      };
    const ofReading = new Problems();
    const reading = await readFile(bytes, options, this.settings.STORE_CURRENCY, ofReading, stage(0, 15));

    await this.unitOfWork.run(async () => {
      const problems = ofReading.copy();
      if (!options.dryRun) await this.bulk.takeTurn();
      const { plan, categories } = await this.planner.plan(reading, options, problems, stage(20, 35));
      const counts = plan.finish();
      const { format, encoding, headers, columns } = reading;
      const result: ImportResult = {
        format,
        encoding,
        headers,
        columns,
        counts,
        problemCount: problems.count,
        problems: problems.all,
      };
      if (options.dryRun) return void (await this.imports.finish(id, 'succeeded', result));

      await this.bulk.saveCategories([...categories.toSave]);
      await this.bulk.prepare(plan.changes, origin.actorId, stage(35, 90));
      for await (const memories of batchesOf(plan.memories)) await this.imports.remember(memories);
      if (!(await this.imports.finish(id, 'succeeded', result)))
        throw new Error('Another worker has finished this import.');
      this.events.publish(ProductsImported, { id, details: counts }, origin);
      await this.bulk.merge(plan.changes, origin.actorId);
    });
  }
}
