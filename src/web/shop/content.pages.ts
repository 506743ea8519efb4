import { Injectable } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { plainText } from '#core/common/safe-html.js';
import { pathOf } from '#core/common/shop-paths.js';
import { PagesService } from '#modules/content/pages/pages.service.js';
import { type PageRedirect, ShopPage, type ThemePage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { movedTo, summaryOf } from './page-parts.js';

@Injectable()
export class ContentPages {
  constructor(private readonly pagesService: PagesService) {}

  /** Whoever may write pages can look at a draft here. */
  @ShopPage('/pages/:slug')
  async show(visit: Visit): Promise<ThemePage | PageRedirect> {
    const { slug, title, bodyHtml, status, purpose } = await this.pagesService.get(visit.caller, visit.slug());
    const path = pathOf('page', slug);
    return (
      movedTo(visit, path) ?? {
        template: 'pages/page',
        title,
        description: summaryOf(plainText(bodyHtml)),
        canonical: status === 'published' ? path : undefined,
        data: { body: new Html(bodyHtml), purpose },
      }
    );
  }
}
