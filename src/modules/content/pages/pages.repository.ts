import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { SlugTaken } from '#core/common/common.errors.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import { insertWithSlug } from '#core/database/insert-with-slug.js';
import { OldSlugs } from '#core/database/old-slugs/old-slugs.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { Pager } from '#core/database/paging/pager.js';
import { onConstraint } from '#core/database/sql-errors.js';
import { PurposeTaken } from '../content.errors.js';
import { ContentPage } from './content-page.entity.js';
import type { ContentPageQuery } from './pages.dto.js';

const toDomainError = onConstraint({
  pages_slug_key: () => SlugTaken.at('slug'),
  pages_purpose_key: () => PurposeTaken.at('purpose'),
});

@Injectable()
export class PagesRepository {
  constructor(
    @InjectRepository(ContentPage) private readonly pageRepository: Repository<ContentPage>,
    private readonly oldSlugs: OldSlugs,
    private readonly pager: Pager,
  ) {}

  find(where: IdOrSlug): Promise<ContentPage | null> {
    return this.oldSlugs.find('page', where, (one) => this.pageRepository.findOneBy(one));
  }

  findForEdit(where: IdOrSlug): Promise<ContentPage | null> {
    return this.oldSlugs.find('page', where, (one) => this.pageRepository.findOne({ where: one, lock: FOR_EDIT }));
  }

  list(query: ContentPageQuery, withDrafts: boolean): Promise<Page<ContentPage>> {
    const pages = this.pageRepository.createQueryBuilder('p');
    if (!withDrafts) pages.andWhere(`p.status = 'published'`);
    if (query.status !== 'any') pages.andWhere({ status: query.status });
    if (query.purpose !== undefined) pages.andWhere({ purpose: query.purpose });
    return this.pager.page(pages, query, { slug: { key: 'p.slug', type: 'text' }, createdAt: 'p.created_at' });
  }

  insert(page: Partial<ContentPage> & Pick<ContentPage, 'title'>): Promise<string> {
    return insertWithSlug(this.pageRepository, page, 'page', page.title).catch(toDomainError);
  }

  async update(page: ContentPage, changes: Partial<ContentPage>): Promise<void> {
    await this.pageRepository.update({ id: page.id }, changes).catch(toDomainError);
    await this.oldSlugs.keep('page', page, changes);
  }

  async delete(id: string): Promise<void> {
    await this.pageRepository.delete({ id });
    await this.oldSlugs.deleteOf(id);
  }
}
