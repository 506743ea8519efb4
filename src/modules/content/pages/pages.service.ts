import { Injectable } from '@nestjs/common';
import { type Caller, hasPermission } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import { renderMarkdown } from '#core/common/markdown.js';
import type { IdOrSlug } from '#core/common/slug.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, pageAfter } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { PageCreated, PageDeleted, PageUpdated } from '../content.events.js';
import type { ContentPage } from './content-page.entity.js';
import type { ContentPageChangesDto, ContentPageDto, ContentPageQuery, NewContentPageDto } from './pages.dto.js';
import { PagesRepository } from './pages.repository.js';

@Injectable()
export class PagesService {
  constructor(
    private readonly pagesRepository: PagesRepository,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** To the public, a draft looks like no page at all. */
  async get(caller: Caller | undefined, where: IdOrSlug): Promise<ContentPageDto> {
    const page = await this.pagesRepository.find(where);
    return found(page?.status === 'published' || hasPermission(caller, 'content:write') ? page : null, 'page');
  }

  list(caller: Caller | undefined, query: ContentPageQuery): Promise<Page<ContentPageDto>> {
    return this.pagesRepository.list(query, hasPermission(caller, 'content:write'));
  }

  async create({ status = 'draft', ...page }: NewContentPageDto): Promise<ContentPageDto> {
    const bodyHtml = await renderMarkdown(page.body);
    return this.unitOfWork.run(async () => {
      const created = await this.read(await this.pagesRepository.insert({ ...page, status, bodyHtml }));
      this.events.publish(PageCreated, { id: created.id, slug: created.slug });
      return created;
    });
  }

  update(where: IdOrSlug, changes: ContentPageChangesDto, expected: ExpectedVersions): Promise<ContentPageDto> {
    return this.unitOfWork.run(async () => {
      const page = await this.lock(where, expected);
      await this.pagesRepository.update(page, {
        ...changes,
        bodyHtml: await renderMarkdown(changes.body ?? page.body),
      });
      const changed = changesOf(page, changes, ['status', 'purpose']);
      this.events.publish(PageUpdated, { ...pageAfter(page, changes), changes: changed });
      return this.read(page.id);
    });
  }

  delete(where: IdOrSlug, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { id, slug } = await this.lock(where, expected);
      await this.pagesRepository.delete(id);
      this.events.publish(PageDeleted, { id, slug });
    });
  }

  private async read(id: string): Promise<ContentPage> {
    return found(await this.pagesRepository.find({ id }), 'page');
  }

  private async lock(where: IdOrSlug, expected: ExpectedVersions): Promise<ContentPage> {
    const page = found(await this.pagesRepository.findForEdit(where), 'page');
    assertVersion(page, expected);
    return page;
  }
}
