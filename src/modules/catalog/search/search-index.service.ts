import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { batchesOf } from '#core/database/batches.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { Logger } from '#core/telemetry/logger.js';
import { BulkService } from '../bulk/bulk.service.js';
import { SearchIndexRepository } from './search-index.repository.js';

/** Indexes the products that were stored without a search document: by an earlier release, or from its backup. */
@Injectable()
export class SearchIndexService implements OnApplicationBootstrap {
  constructor(
    private readonly searchIndexRepository: SearchIndexRepository,
    private readonly bulkService: BulkService,
    private readonly responseCache: ResponseCache,
    private readonly logger: Logger,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  onApplicationBootstrap(): Promise<void> {
    return this.indexMissing();
  }

  @Scheduled('search.index-missing', HOURLY)
  async indexMissing(): Promise<void> {
    const ids = await this.searchIndexRepository.missingIds();
    if (ids.length === 0) return;
    this.logger.info('indexing products for search', { products: ids.length });
    for await (const batch of batchesOf(ids, 500)) {
      await this.unitOfWork.run(async () => {
        await this.searchIndexRepository.save(await this.bulkService.products(batch, true));
        this.responseCache.invalidate(TAGS.catalog);
      });
    }
    await this.searchIndexRepository.analyze();
  }
}
