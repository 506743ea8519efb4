import { Injectable } from '@nestjs/common';
import { hash } from 'node:crypto';
import { RequestContext } from '#core/access/request-context.js';
import { found, NotFound } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';

import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { defineJob, Handle, HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { ImporterService } from './importer.service.js';
import type { ProductImport } from './product-import.entity.js';
import type { ImportOptions } from './import-options.dto.js';
import type { ProductImportBriefDto, ProductImportDto, ProductImportQuery } from './product-imports.dto.js';
import { ProductImportsRepository } from './product-imports.repository.js';
import { problemsOfFailure, runQueuedImport } from './runs/run-import.js';

/** One at a time, so that imports hold one connection and one file's memory between them. */
const RunImport = defineJob<{ id: string }>('product-imports.run', { queue: 'product-imports' });

@Injectable()
export class ProductImportsService {
  constructor(
    private readonly productImportsRepository: ProductImportsRepository,
    private readonly importerService: ImporterService,
    private readonly idempotencyService: IdempotencyService,
    private readonly jobs: Jobs,
    private readonly requestContext: RequestContext,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<ProductImportDto> {
    const record = found(await this.productImportsRepository.find(id), 'import');
    const { problems = [], unknownSkus = [], changes = [], samples = [] } = record.result ?? {};
    return { ...toBrief(record), problems, unknownSkus, changes, samples };
  }

  async list(query: ProductImportQuery): Promise<Page<ProductImportBriefDto>> {
    return mapPage(await this.productImportsRepository.list(query), toBrief);
  }

  queue(file: Buffer, options: ImportOptions, key?: string): Promise<ProductImportDto> {
    const scope = `imports ${String(this.requestContext.origin.actorId)}`;
    const request = { file: key && hash('sha256', file), options };
    return this.idempotencyService.run({ scope, key, request }, async () => {
      const id = await this.productImportsRepository.insert({ file, options, origin: this.requestContext.origin });
      this.jobs.add(RunImport, { id });
      return this.get(id);
    });
  }

  async optionsOf(id: string): Promise<ImportOptions> {
    return found(await this.productImportsRepository.find(id), 'import').options;
  }

  /** Runs the file of a dry run again. */
  queueAgain(dryRunId: string, options: ImportOptions): Promise<ProductImportDto> {
    return this.unitOfWork.run(async () => {
      const id = await this.productImportsRepository.copy(dryRunId, { options, origin: this.requestContext.origin });
      if (!id) throw new NotFound('The file of a preview is kept for a day. Choose it again.');
      this.jobs.add(RunImport, { id });
      return this.get(id);
    });
  }

  /** Runs an import in this process, for the `import` command. */
  async runNow(file: Buffer, options: ImportOptions, report: (percent: number) => void): Promise<ProductImportDto> {
    const { origin } = this.requestContext;
    const id = await this.productImportsRepository.insert({ file: null, options, origin });
    await this.importerService
      .run({ id, options, origin }, file, report)
      .catch((error: unknown) => this.fail(id, error));
    return this.get(id);
  }

  @Handle(RunImport)
  runQueued({ id }: { id: string }): Promise<void> {
    return runQueuedImport(
      this.productImportsRepository,
      id,
      (record, file, report) => this.importerService.run({ id, ...record }, file, report),
      (error) => this.fail(id, error),
    );
  }

  @Scheduled('clean-up.product-imports', HOURLY)
  cleanUp(): Promise<void> {
    return this.productImportsRepository.purge();
  }

  private async fail(id: string, error: unknown): Promise<void> {
    if (!(error instanceof DomainError)) this.logger.error('an import failed', { importId: id, ...errorFields(error) });
    await this.productImportsRepository.finish(id, 'failed', {
      headers: (error as { headers?: string[] }).headers,
      ...problemsOfFailure(error, 'A slug, SKU or ISBN'),
    });
  }
}

function toBrief({ id, status, options, progress, result, createdAt }: ProductImport): ProductImportBriefDto {
  const {
    format = null,
    encoding = null,
    headers = null,
    columns = null,
    unreadColumns = [],
    draftReasons = [],
    counts = null,
    problemCount = 0,
  } = result ?? {};
  return {
    id,
    status,
    dryRun: options.dryRun ?? false,
    progress,
    format,
    encoding,
    headers,
    columns,
    unreadColumns,
    draftReasons,
    counts,
    problemCount,
    createdAt,
  };
}
