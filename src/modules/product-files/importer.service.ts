import { Injectable } from '@nestjs/common';
import { formatTime } from '#core/common/time.js';
import { Settings } from '#core/config/settings.js';
import { writeInBatches } from '#core/database/batches.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import { BulkService } from '#modules/catalog/bulk/bulk.service.js';
import { OldAddressesRepository } from './old-addresses/old-addresses.repository.js';
import { PlannerService } from './planning/planner.service.js';
import { ImportFormats } from './platforms/import-formats.js';
import { ProductsImported } from './product-files.events.js';
import type { ProductImport } from './product-import.entity.js';
import type { ImportResult } from './product-imports.dto.js';
import { ProductImportsRepository } from './product-imports.repository.js';
import { Problems } from './reading/problems.js';
import { readFile, type ParsedFile } from './reading/read-file.js';
import type { ReadingContext } from './reading/reading-context.js';
import { stageOf } from './runs/run-import.js';

/** Reads a file, plans its changes, and writes all of them in one transaction. docs/import.md explains the steps. */
@Injectable()
export class ImporterService {
  constructor(
    private readonly plannerService: PlannerService,
    private readonly bulkService: BulkService,
    private readonly productImportsRepository: ProductImportsRepository,
    private readonly oldAddressesRepository: OldAddressesRepository,
    private readonly importFormats: ImportFormats,
    private readonly customFieldRegistry: CustomFieldRegistry,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async run(
    { id, options, origin }: Pick<ProductImport, 'id' | 'options' | 'origin'>,
    bytes: Buffer,
    report: (percent: number) => void,
  ): Promise<void> {
    const read = async (): Promise<[ParsedFile, Problems]> => {
      const problems = new Problems();
      return [
        await readFile(
          bytes,
          options,
          { ...this.readingContext(), platforms: this.importFormats.all },
          problems,
          stageOf(report, 0, 15),
        ),
        problems,
      ];
    };
    const unused = [await read()];

    await this.unitOfWork.run(async () => {
      // Planning empties the parsed file, so a retry after a deadlock parses it again.
      const [parsedFile, problems] = unused.pop() ?? (await read());
      if (!options.dryRun) await this.bulkService.lockCatalog();
      const planned = await this.plannerService.plan({
        parsedFile,
        options,
        problems,
        report: stageOf(report, 20, 35),
      });
      const { counts, changes, categories, importRecords, oldPaths, preview, unknownSkus, draftReasons } = planned;
      const { format, encoding, headers, columns, unreadColumns } = parsedFile;
      const result: ImportResult = {
        ...{ format, encoding, headers, columns, unreadColumns, draftReasons, counts, unknownSkus },
        changes: preview.changes,
        samples: preview.samples,
        problemCount: problems.count,
        problems: problems.all,
      };
      if (options.dryRun) {
        await this.productImportsRepository.finish(id, 'succeeded', result);
        return;
      }

      await this.bulkService.saveCategories(categories);
      await this.bulkService.prepare(changes, origin.actorId, stageOf(report, 35, 90));
      await writeInBatches(importRecords, (batch) => this.productImportsRepository.saveImportRecords(batch));
      await writeInBatches([...oldPaths], (batch) => this.oldAddressesRepository.save(batch));
      if (!(await this.productImportsRepository.finish(id, 'succeeded', result)))
        throw new Error('Another worker has finished this import.');
      this.events.publish(ProductsImported, { id, details: counts }, origin);
      await this.bulkService.merge(changes, origin.actorId);
    });
  }

  private readingContext(): ReadingContext {
    const { currency, pricesIncludeTax, timeZone } = this.settings.store;
    return {
      ...{ currency, pricesIncludeTax, today: formatTime(new Date(), timeZone).slice(0, 10) },
      customFields: [...this.customFieldRegistry.fieldsOf('product'), ...this.customFieldRegistry.fieldsOf('variant')],
    };
  }
}
