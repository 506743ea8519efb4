import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { ResponseCache } from '#core/cache/response-cache.js';
import { TAGS } from '#core/cache/tags.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { keyOf, wordsOf } from '../search/words.js';
import { Synonym } from './synonym.entity.js';
import { SynonymQuery } from './synonyms.dto.js';

const columnsOf = (words: string[]): Pick<Synonym, 'words' | 'keys'> => ({
  words,
  keys: words.map((phrase) => keyOf(wordsOf(phrase))),
});

@Injectable()
export class SynonymsRepository {
  constructor(
    @InjectRepository(Synonym) private readonly synonymRepository: Repository<Synonym>,
    private readonly responseCache: ResponseCache,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Synonym | null> {
    return this.synonymRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<Synonym | null> {
    return this.synonymRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  list(query: SynonymQuery): Promise<Page<Synonym>> {
    return this.pager.page(this.synonymRepository.createQueryBuilder('s'), query, { createdAt: 's.created_at' });
  }

  async insert(words: string[]): Promise<string> {
    this.responseCache.invalidate(TAGS.catalog);
    return (await this.synonymRepository.save(columnsOf(words))).id;
  }

  async update(id: string, words: string[]): Promise<void> {
    this.responseCache.invalidate(TAGS.catalog);
    await this.synonymRepository.update({ id }, columnsOf(words));
  }

  async delete(id: string): Promise<void> {
    this.responseCache.invalidate(TAGS.catalog);
    await this.synonymRepository.delete({ id });
  }
}
