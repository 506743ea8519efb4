import { Injectable, SetMetadata } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { type Access, hasAccess } from '#core/access/caller.js';
import { RequestContext } from '#core/access/request-context.js';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import { type Content, type Html, html } from '#core/common/html.js';
import { slugify } from '#core/common/slug.js';
import { asDomainError } from '#core/http/as-domain-error.js';
import { Logger } from '#core/telemetry/logger.js';
import type { Visit } from './visit.js';
import { card } from './widgets.js';

const PANEL = Symbol('panel');

/** The back-office pages that take panels. */
export type PanelHost = 'product' | 'order';

interface PanelOptions {
  host: PanelHost;
  access: Access;
  title: string;
}

interface Panel extends PanelOptions {
  run: (visit: Visit, id: string) => Content | Promise<Content>;
}

/**
 * Adds a card to the back office's product page or order page. The method gets the Visit and the id of that product or
 * order, and returns the card's content, or `undefined` for no card. It may show forms. Like a page's method, it must
 * only read. If it throws, the error is logged and the rest of the page still works.
 *
 * @example
 * ```ts
 * @WebPanel('product', 'editor', 'Reviews')
 * async reviews(visit: Visit, productId: string): Promise<Html> {
 *   return html`<p>${await this.reviewsService.count(productId)} reviews</p>`;
 * }
 * ```
 */
export function WebPanel(host: PanelHost, access: Access, title: string): MethodDecorator {
  return SetMetadata(PANEL, { host, access, title } satisfies PanelOptions);
}

/** Renders the methods that carry `@WebPanel()`. */
@Injectable()
export class Panels {
  private panels?: Panel[];

  constructor(
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
    private readonly requestContext: RequestContext,
    private readonly logger: Logger,
  ) {}

  /** The cards that this visitor may see on the page of the product or order `id`. */
  async render(host: PanelHost, visit: Visit, id: string): Promise<Html[]> {
    this.panels ??= decoratedMethods<Panel>(this.discoveryService, this.metadataScanner, PANEL);
    const cards: Html[] = [];
    for (const [index, panel] of this.panels.entries()) {
      if (panel.host !== host || !hasAccess(visit.caller, panel.access)) continue;
      // The prefix keeps a panel's "Save" apart from the page's, and from other panels'.
      const prefix = `${slugify(panel.title, 'panel')}-${index}-`;
      const content = await visit.withFormPrefix(prefix, () => this.contentOf(panel, visit, id));
      if (content) cards.push(card(panel.title, content));
    }
    return cards;
  }

  private async contentOf(panel: Panel, visit: Visit, id: string): Promise<Content> {
    try {
      return await panel.run(visit, id);
    } catch (thrown) {
      const requestId = this.requestContext.origin.requestId ?? '';
      const { message } = asDomainError(thrown, this.logger, requestId);
      return html`<p class="notice bad">${message} Request id: <code>${requestId}</code></p>`;
    }
  }
}
