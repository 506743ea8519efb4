import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { found, NotFound } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { Settings } from '#core/config/settings.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Events } from '#core/messaging/events/events.js';
import { defineJob, Handle, HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { BulkService } from '#modules/catalog/bulk/bulk.service.js';
import { printable, unreadPlaces } from '#modules/product-files/reading/layout.js';
import { Problems } from '#modules/product-files/reading/problems.js';
import type { Sheet } from '#modules/product-files/reading/sheet.js';
import { problemsOfFailure, runQueuedImport, stageOf } from '#modules/product-files/runs/run-import.js';
import { CustomerImporterService } from './customers/customer-importer.service.js';
import type { HistoryImport } from './history-import.entity.js';
import type {
  HistoryImportBriefDto,
  HistoryImportDto,
  HistoryImportQuery,
  HistoryKind,
  HistoryOptions,
} from './history-imports.dto.js';
import { CustomersImported, OrdersImported } from './history-imports.events.js';
import { HistoryImportsRepository } from './history-imports.repository.js';
import { OrderImporterService } from './orders/order-importer.service.js';
import { openHistoryFile } from './reading/open-history-file.js';

/** In the queue of the product imports, so that all imports hold one connection and one file's memory between them. */
const RunImport = defineJob<{ kind: HistoryKind; id: string }>('history-imports.run', { queue: 'product-imports' });

/** Imports another shop's customers and past orders. Each file is one transaction. */
@Injectable()
export class HistoryImportsService {
  constructor(
    private readonly historyImportsRepository: HistoryImportsRepository,
    private readonly customerImporterService: CustomerImporterService,
    private readonly orderImporterService: OrderImporterService,
    private readonly bulkService: BulkService,
    private readonly jobs: Jobs,
    private readonly events: Events,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(kind: HistoryKind, id: string): Promise<HistoryImportDto> {
    const record = found(await this.historyImportsRepository.find(kind, id), 'import');
    return { ...toBrief(record), problems: record.result?.problems ?? [] };
  }

  async list(kind: HistoryKind, query: HistoryImportQuery): Promise<Page<HistoryImportBriefDto>> {
    return mapPage(await this.historyImportsRepository.list(kind, query), toBrief);
  }

  queue(kind: HistoryKind, file: Buffer, options: HistoryOptions): Promise<HistoryImportDto> {
    return this.unitOfWork.run(async () => {
      const id = await this.historyImportsRepository.insert({
        kind,
        file,
        options,
        origin: this.requestContext.origin,
      });
      this.jobs.add(RunImport, { kind, id });
      return this.get(kind, id);
    });
  }

  /** Imports the file of a dry run, as that read it. */
  confirm(kind: HistoryKind, dryRunId: string): Promise<HistoryImportDto> {
    return this.unitOfWork.run(async () => {
      const options = {
        ...found(await this.historyImportsRepository.find(kind, dryRunId), 'import').options,
        dryRun: false,
      };
      const id = await this.historyImportsRepository.handOn(dryRunId, { options, origin: this.requestContext.origin });
      if (!id) throw new NotFound('The file of a preview is kept for a day, or until it is imported. Choose it again.');
      this.jobs.add(RunImport, { kind, id });
      return this.get(kind, id);
    });
  }

  /** Runs an import in this process, for the commands. */
  async runNow(
    kind: HistoryKind,
    file: Buffer,
    options: HistoryOptions,
    report: (percent: number) => void,
  ): Promise<HistoryImportDto> {
    const { origin } = this.requestContext;
    const id = await this.historyImportsRepository.insert({ kind, file: null, options, origin });
    await this.run({ id, kind, options, origin }, file, report).catch((error: unknown) => this.fail(id, error));
    return this.get(kind, id);
  }

  @Handle(RunImport)
  runQueued({ kind, id }: { kind: HistoryKind; id: string }): Promise<void> {
    return runQueuedImport(
      this.historyImportsRepository,
      id,
      (record, file, report) => this.run({ id, kind, ...record }, file, report),
      (error) => this.fail(id, error),
    );
  }

  @Scheduled('clean-up.history-imports', HOURLY)
  cleanUp(): Promise<void> {
    return this.historyImportsRepository.purge();
  }

  private async run(
    { id, kind, options, origin }: Pick<HistoryImport, 'id' | 'kind' | 'options' | 'origin'>,
    file: Buffer,
    report: (percent: number) => void,
  ): Promise<void> {
    const read = async (): Promise<[Sheet, Problems]> => {
      const problems = new Problems();
      return [
        await openHistoryFile(kind, file, options, this.settings.store.currency, problems, stageOf(report, 0, 15)),
        problems,
      ];
    };
    const unused = [await read()];

    await this.unitOfWork.run(async () => {
      // A retry after a deadlock reads the file again, or it would give each warning twice.
      const [sheet, problems] = unused.pop() ?? (await read());
      // Orders may add products. The lock also makes imports take turns, and lifts the timeouts.
      if (!options.dryRun) await this.bulkService.lockCatalog();
      const importer = kind === 'orders' ? this.orderImporterService : this.customerImporterService;
      const counts = await importer.run(sheet, options, stageOf(report, 15, 99));
      const { format, headers } = sheet.layout;
      const unreadColumns = unreadPlaces(sheet.layout).map((place) => printable(headers[place] ?? ''));
      const result = { format, unreadColumns, counts, problemCount: problems.count, problems: problems.all };
      if (!(await this.historyImportsRepository.finish(id, 'succeeded', result)))
        throw new Error('Another worker has finished this import.');
      if (!options.dryRun)
        this.events.publish(kind === 'orders' ? OrdersImported : CustomersImported, { id, details: counts }, origin);
    });
  }

  private async fail(id: string, error: unknown): Promise<void> {
    if (!(error instanceof DomainError)) this.logger.error('an import failed', { importId: id, ...errorFields(error) });
    const problems = problemsOfFailure(error, "An order's number");
    await this.historyImportsRepository.finish(id, 'failed', {
      format: null,
      unreadColumns: [],
      counts: null,
      ...problems,
    });
  }
}

function toBrief({ id, status, options, progress, result, createdAt }: HistoryImport): HistoryImportBriefDto {
  const { format = null, unreadColumns = [], counts = null, problemCount = 0 } = result ?? {};
  return {
    id,
    status,
    dryRun: options.dryRun ?? false,
    progress,
    format,
    unreadColumns,
    counts,
    problemCount,
    createdAt,
  };
}
