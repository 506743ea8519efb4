import { Injectable } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import { truncate } from '#core/common/fold.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { MAX_MISSED_QUERY, SearchMissDto, SearchMissQuery } from './search-misses.dto.js';
import { SearchMissesRepository } from './search-misses.repository.js';

const KEPT_DAYS = 90;

@Injectable()
export class SearchMissesService {
  constructor(
    private readonly searchMissesRepository: SearchMissesRepository,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  list(query: SearchMissQuery): Promise<Page<SearchMissDto>> {
    return this.searchMissesRepository.list(query);
  }

  /** A text with an e-mail address in it is not kept, since closing an account could not erase it. */
  async count(text: string): Promise<void> {
    if (/\S@\S/.test(text)) return;
    const query = truncate(text.toLowerCase().replace(/\s+/g, ' '), MAX_MISSED_QUERY);
    await this.unitOfWork.run(() => this.searchMissesRepository.count(query));
  }

  async delete(id: string): Promise<void> {
    if (!(await this.searchMissesRepository.delete(id))) throw new NotFound('There is no such search.');
  }

  @Scheduled('clean-up.search-misses', HOURLY)
  cleanUp(): Promise<void> {
    return this.searchMissesRepository.purge(KEPT_DAYS);
  }
}
