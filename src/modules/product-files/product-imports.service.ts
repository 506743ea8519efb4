import { Injectable } from '@nestjs/common';
import { hash } from 'node:crypto';
import { RequestContext } from '#core/access/request-context.js';
import { found, NotFound } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { isDuplicate, isUnavailable } from '#core/database/sql-errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { defineJob, Handle, HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { ImporterService } from './importer.service.js';
import type { ProductImport } from './product-import.entity.js';
import type {
  ImportOptions,
  ProductImportBriefDto,
  ProductImportDto,
  ProductImportQuery,
} from './product-imports.dto.js';
import { ProductImportsRepository } from './product-imports.repository.js';

/** One at a time, so that imports hold one connection and one file's memory between them. */
const RunImport = defineJob<{ id: string }>('product-imports.run', { queue: 'product-imports' });

/** A file that keeps killing its worker must not do so for ever. */
const MAX_STARTS = 4;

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
    return { ...toBrief(record), problems: record.result?.problems ?? [] };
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
  async runQueued({ id }: { id: string }): Promise<void> {
    const record = await this.productImportsRepository.start(id);
    if (!record) return;
    if (record.starts > MAX_STARTS) return this.fail(id, new Error(`The import was cut off ${MAX_STARTS} times.`));

    let percent = 0;
    // The timer is made outside the import's unit of work, so what it writes shows at once.
    const timer = setInterval(
      () => void this.productImportsRepository.setProgress(id, percent).catch(() => undefined),
      500,
    );
    try {
      await this.importerService.run(
        { id, ...record },
        await this.productImportsRepository.readFile(id),
        (now) => (percent = now),
      );
    } catch (error) {
      // Worth another try: the database was away, or an editor took a slug or a SKU meanwhile.
      if (isUnavailable(error) || isDuplicate(error)) throw error;
      await this.fail(id, error);
    } finally {
      clearInterval(timer);
    }
  }

  @Scheduled('clean-up.product-imports', HOURLY)
  cleanUp(): Promise<void> {
    return this.productImportsRepository.purge();
  }

  private async fail(id: string, error: unknown): Promise<void> {
    if (!(error instanceof DomainError)) this.logger.error('an import failed', { importId: id, ...errorFields(error) });
    const unexpected = isDuplicate(error)
      ? 'A slug, SKU or ISBN was taken meanwhile. Try again.'
      : 'The import failed on our side. Try again.';
    const message = error instanceof DomainError ? error.message : unexpected;
    await this.productImportsRepository.finish(id, 'failed', {
      headers: (error as { headers?: string[] }).headers,
      problemCount: 1,
      problems: [{ row: null, column: null, severity: 'error', message }],
    });
  }
}

function toBrief({ id, status, options, progress, result, createdAt }: ProductImport): ProductImportBriefDto {
  const {
    format = null,
    encoding = null,
    headers = null,
    columns = null,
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
    counts,
    problemCount,
    createdAt,
  };
}
