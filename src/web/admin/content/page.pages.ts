import { Injectable } from '@nestjs/common';
import { pathOf } from '#core/common/shop-paths.js';
import { Settings } from '#core/config/settings.js';
import { PAGE_STATUSES, type PagePurpose } from '#modules/content/pages/content-page.entity.js';
import { ContentPageChangesDto, ContentPageQuery, NewContentPageDto } from '#modules/content/pages/pages.dto.js';
import { PagesService } from '#modules/content/pages/pages.service.js';
import { editorView, slugField } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, link, listing } from '#web/kit/widgets.js';

const PATH = '/admin/pages';

const PURPOSES: Record<PagePurpose, string> = {
  home: 'Greeting on the start page',
  terms: 'Terms',
  privacy: 'Privacy policy',
  imprint: 'Imprint',
  shipping: 'Shipping costs',
  withdrawal: 'Right of withdrawal',
};

@Injectable()
export class PagePages {
  constructor(
    private readonly pagesService: PagesService,
    private readonly settings: Settings,
  ) {}

  @WebPage(PATH, 'content:write', { menu: ['Online shop', 'Pages', 10] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.pagesService.list(visit.user, visit.listQuery(ContentPageQuery, [], { status: 'any' })),
      [
        ['Title', ({ id, title }) => link(`${PATH}/${id}`, title)],
        ['Used as', ({ purpose }) => purpose && PURPOSES[purpose]],
        ['Status', ({ status }) => badge(status)],
      ],
      'No pages yet. Most shops need terms, a privacy policy and an imprint.',
    );
    return { title: 'Pages', actions: button(`${PATH}/new`, 'New page'), body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'content:write')
  edit(visit: Visit): Promise<View> {
    return editorView(visit, {
      noun: 'page',
      list: ['Pages', PATH],
      dtos: [NewContentPageDto, ContentPageChangesDto],
      defaults: { status: 'published', purpose: visit.param('purpose') },
      fields: [
        { name: 'title' },
        {
          name: 'body',
          label: 'Text',
          kind: 'textarea',
          hint: 'In Markdown: **bold**, ## a heading, [a link](https://example.com).',
        },
        { name: 'status', kind: 'select', choices: PAGE_STATUSES, halfWidth: true },
        {
          ...{ name: 'purpose', label: 'Used as', kind: 'select', blank: 'null', halfWidth: true },
          choices: [['', 'A plain page'], ...Object.entries(PURPOSES)],
          hint: 'The checkout and the product pages link to these.',
        },
        slugField(visit),
      ],
      service: {
        get: (id) => this.pagesService.get(visit.user, { id }),
        create: (page) => this.pagesService.create(page),
        update: (id, changes, expected) => this.pagesService.update({ id }, changes, expected),
        delete: (id, expected) => this.pagesService.delete({ id }, expected),
      },
      titleOf: ({ title }) => title,
      more: ({ slug, purpose }) => {
        const view = card(undefined, link(purpose === 'home' ? '/' : pathOf('page', slug), 'See it in the shop'));
        return Promise.resolve([[], this.settings.store.storefront ? [view] : []]);
      },
    });
  }
}
