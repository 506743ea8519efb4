import { hash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { Injectable, StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import type { DomainError } from '#core/common/domain-error.js';
import { Settings } from '#core/config/settings.js';
import { requestIdOf } from '#core/http/request-log.js';
import { DeclaredPages } from './declared-pages.js';
import { errorView, layout } from './layout.js';
import { menuOf } from './menu.js';
import { isBackOffice, type PageResult, type ThemePage, type View } from './page.js';
import { ShopLayout } from './theme/shop-layout.js';
import { type Flash, VisitCookies } from './visit-cookies.js';
import type { Visit } from './visit.js';

/** Sends what a page returns, in the back office's layout or the shop's. */
@Injectable()
export class PageSender {
  constructor(
    private readonly declaredPages: DeclaredPages,
    private readonly visitCookies: VisitCookies,
    private readonly shopLayout: ShopLayout,
    private readonly settings: Settings,
  ) {}

  async send(visit: Visit, response: Response, result: PageResult): Promise<void> {
    if (result instanceof StreamableFile) return sendFile(response, result);
    if ('to' in result) {
      this.visitCookies.close(response, result);
      response.redirect(result.permanent ? 301 : 303, result.to);
      return;
    }
    const { failure, isFailureShown, format, request } = visit;
    const flash =
      failure && !isFailureShown ? { warning: format.error(failure.error) } : this.visitCookies.takeFlash(response);
    if ('body' in result && isBackOffice(request.path)) {
      this.sendPlain(visit, response, result, flash);
      return;
    }
    const markup = await this.shopLayout.render(visit, result, flash);
    if ('canonical' in result && result.canonical !== undefined && request.method !== 'POST')
      sendListed(visit, response, markup);
    else response.type('html').send(markup);
  }

  /** In the shop's layout where that still works. It needs the database and the theme, and either may be the cause. */
  async sendError(visit: Visit | undefined, response: Response, error: DomainError): Promise<void> {
    const { status } = error.kind;
    const view = errorView(error, requestIdOf(response));
    if (visit && !isBackOffice(visit.request.path) && status < 500) {
      const data = { status, message: visit.format.error(error) };
      const page: ThemePage = { template: 'pages/error', title: visit.text(view.title), data };
      const markup = await this.shopLayout.render(visit, page, {}).catch(() => undefined);
      if (markup) return void response.type('html').send(markup);
    }
    this.sendPlain(visit, response, view, {});
  }

  private sendPlain(visit: Visit | undefined, response: Response, view: View, flash: Flash): void {
    const menu =
      visit?.caller && !view.plain ? menuOf(this.declaredPages.all, visit.request.path, visit.caller) : undefined;
    response.type('html').send(layout(view, visit, menu, flash, this.settings.store.name).markup);
  }
}

/** A page that search engines list. Only the copy for a visitor without any cookie of ours may enter a shared cache. */
function sendListed(visit: Visit, response: Response, markup: string): void {
  const { request, hasShownCsrf } = visit;
  const isShared = !request.headers.cookie?.includes('tillhouse-') && !response.hasHeader('Set-Cookie');
  const bytes = Buffer.from(markup);
  response.set({
    'Content-Type': 'text/html; charset=utf-8',
    'Cache-Control': isShared ? 'public, max-age=0, must-revalidate' : 'private, no-cache',
    ETag: `W/"${hash('sha1', bytes).slice(0, 16)}"`,
    Vary: 'Cookie, Accept-Encoding',
  });
  // The length of a compressed page would give away a token in it, letter by letter, to whoever can choose its other words.
  if (!hasShownCsrf && request.acceptsEncodings('gzip') && !request.fresh)
    response.set('Content-Encoding', 'gzip').send(gzipSync(bytes, { level: 4 }));
  else response.send(bytes);
}

async function sendFile(response: Response, file: StreamableFile): Promise<void> {
  const { type, disposition } = file.getHeaders();
  // The second header keeps nginx from holding back a stream of events.
  response.set({
    'Content-Type': type,
    'X-Accel-Buffering': 'no',
    ...(disposition && { 'Content-Disposition': disposition }),
  });
  await pipeline(file.getStream(), response).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}
