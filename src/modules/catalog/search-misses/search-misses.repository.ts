import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { Database } from '#core/database/database.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { sql } from '#core/database/sql.js';
import { SEARCH_MISS_TAG } from '../catalog.tags.js';
import { SearchMiss } from './search-miss.entity.js';
import { SearchMissQuery } from './search-misses.dto.js';

@Injectable()
export class SearchMissesRepository {
  constructor(
    @InjectRepository(SearchMiss) private readonly searchMissRepository: Repository<SearchMiss>,
    private readonly database: Database,
    private readonly responseCache: ResponseCache,
    private readonly pager: Pager,
  ) {}

  list(query: SearchMissQuery): Promise<Page<SearchMiss>> {
    return this.pager.page(this.searchMissRepository.createQueryBuilder('m'), query, {
      count: { key: 'm.count', type: 'integer' },
      lastSearchedAt: 'm.last_searched_at',
      createdAt: 'm.created_at',
    });
  }

  async count(query: string): Promise<void> {
    this.responseCache.invalidate(SEARCH_MISS_TAG);
    await this.database.rows(sql`
      INSERT INTO search_misses AS m (query) VALUES (${query})
      ON CONFLICT (query) DO UPDATE SET count = m.count + 1, last_searched_at = clock_timestamp()`);
  }

  async delete(id: string): Promise<boolean> {
    return (await this.searchMissRepository.delete({ id })).affected === 1;
  }

  purge(days: number): Promise<void> {
    return this.database.purge('search_misses', sql`last_searched_at < now() - ${days} * interval '1 day'`);
  }
}
