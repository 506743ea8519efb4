import { createHash, timingSafeEqual } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { Injectable, StreamableFile } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { type NextFunction, type Request, type Response, Router } from 'express';
import { SecondFactorSetupRequired } from '#core/access/access.errors.js';
import { assertAccess } from '#core/access/caller.js';
import { PermissionRegistry } from '#core/access/permission-registry.js';
import { NotFound, RateLimited, Unauthenticated } from '#core/common/common.errors.js';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import { defineError, type DomainError } from '#core/common/domain-error.js';
import { hashToken } from '#core/common/tokens.js';
import { Settings } from '#core/config/settings.js';
import { asDomainError } from '#core/http/as-domain-error.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { RateLimitGuard } from '#core/http/rate-limits/rate-limit.guard.js';
import { requestIdOf, RequestLog } from '#core/http/request-log.js';
import { Logger } from '#core/telemetry/logger.js';
import type { FormInput } from './field.js';
import { assertSameOrigin, CsrfCheckFailed, readFormBody } from './form-body.js';
import { runForm } from './form.js';
import { counted } from './format.js';
import { errorView, layout } from './layout.js';
import { renderMenu } from './menu.js';
import { inRouteOrder, PAGE, type PageOptions, type PageRedirect, type View } from './page.js';
import { type Flash, VisitCookies } from './visit-cookies.js';
import type { Visit } from './visit.js';

type PageResult = View | PageRedirect | StreamableFile;
type Handler = (visit: Visit) => PageResult | Promise<PageResult>;
type DeclaredPage = PageOptions & { run: Handler };

const CONTENT_SECURITY_POLICY =
  "default-src 'self'; img-src 'self' data: https:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'";
const PageChanged = defineError(409, 'page_changed', 'That can no longer be done. This is how things stand now.');

/** Serves the methods that carry `@WebPage()`: checks access, runs their forms and sends what they return. */
@Injectable()
export class PageRouter {
  private declaredPages?: DeclaredPage[];
  constructor(
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
    private readonly visitCookies: VisitCookies,
    private readonly idempotencyService: IdempotencyService,
    private readonly rateLimitGuard: RateLimitGuard,
    private readonly requestLog: RequestLog,
    private readonly permissionRegistry: PermissionRegistry,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  get pages(): DeclaredPage[] {
    return (this.declaredPages ??= decoratedMethods<DeclaredPage>(this.discoveryService, this.metadataScanner, PAGE));
  }

  router(): Router {
    const router = Router();
    for (const { run, ...page } of inRouteOrder(this.pages)) {
      this.permissionRegistry.assertDefined(page.access, `The page ${page.path}`);
      const serve = (request: Request, response: Response): Promise<void> => this.serve(page, run, request, response);
      router.route(page.path).get(serve).post(serve);
    }
    const missing = (request: Request, response: Response, next: NextFunction): Promise<void> | undefined => {
      if (!request.headers.accept?.includes('text/html')) {
        next();
        return undefined;
      }
      return this.serve(
        { path: '', access: 'public' },
        () => Promise.reject(new NotFound('There is no page at this address.')),
        request,
        response,
      );
    };
    // The second is an error handler, which Express knows by its four parameters. A path with a broken percent escape ends there.
    return router.use(missing, (_: unknown, request: Request, response: Response, next: NextFunction) =>
      missing(request, response, next),
    );
  }

  private async serve(page: PageOptions, run: Handler, request: Request, response: Response): Promise<void> {
    // Under `no-referrer`, a browser would send `Origin: null` with our own forms.
    response.set({
      'Content-Security-Policy': CONTENT_SECURITY_POLICY,
      'Referrer-Policy': 'same-origin',
      'Cache-Control': 'no-store',
    });
    let visit: Visit | undefined;
    try {
      await this.rateLimitGuard.count();
      if (request.method === 'POST') assertSameOrigin(request, this.settings.PUBLIC_URL);
      visit = await this.visitCookies.open(request, response);
      assertAccess(visit.caller, page.access);
      await this.send(
        visit,
        response,
        request.method === 'POST' ? await this.post(page, run, visit, response) : await run(visit),
      );
    } catch (thrown) {
      const error = this.toPageError(thrown, response);
      if (response.headersSent) response.destroy();
      else if (error.kind === Unauthenticated)
        response.redirect(303, `/account/sign-in?next=${encodeURIComponent(request.originalUrl)}`);
      else if (error.kind === SecondFactorSetupRequired) response.redirect(303, '/account/second-factor');
      else this.render(response.status(statusOf(error)), errorView(error, requestIdOf(response)), visit, {});
    }
  }

  private async post(page: PageOptions, run: Handler, visit: Visit, response: Response): Promise<PageResult> {
    const { request } = visit;
    let typed: FormInput = {};
    try {
      typed = await readFormBody(request, response, page.uploadBytes);
      if (!timingSafeEqual(hashToken(typed._csrf?.[0] ?? ''), hashToken(visit.csrf))) throw new CsrfCheckFailed();
      const file = request.file?.buffer;
      const key = createHash('sha256')
        .update(JSON.stringify([request.path, typed]))
        .update(file ?? '')
        .digest('base64url');
      return await this.idempotencyService.once('forms', key, async (): Promise<PageRedirect> => {
        const result = await run(visit);
        const form = visit.forms.get(typed._form?.[0] ?? '');
        if (!form && 'to' in result) return result;
        if (!form) throw new PageChanged();
        const outcome = await runForm(form, typed, { file, key }, visit.format);
        return typeof outcome === 'string' ? { to: visit.url, notice: outcome } : outcome;
      });
    } catch (thrown) {
      const error = this.toPageError(thrown, response);
      if (error.kind === CsrfCheckFailed || error.kind === Unauthenticated) throw error;
      visit.failure = { form: typed._form?.[0] ?? '', typed, error };
      visit.forms.clear();
      response.status(statusOf(error));
      return run(visit);
    }
  }

  private async send(visit: Visit, response: Response, result: PageResult): Promise<void> {
    if (result instanceof StreamableFile) {
      const { type, disposition } = result.getHeaders();
      // The second header keeps nginx from holding back a stream of events.
      response.set({
        'Content-Type': type,
        'X-Accel-Buffering': 'no',
        ...(disposition && { 'Content-Disposition': disposition }),
      });
      await pipeline(result.getStream(), response).catch((error: unknown) => {
        if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
      });
    } else if ('to' in result) {
      this.visitCookies.close(response, result);
      response.redirect(303, result.to);
    } else {
      const { failure, forms } = visit;
      const formIsGone = failure && !forms.has(failure.form);
      this.render(
        response,
        result,
        visit,
        formIsGone ? { warning: failure.error.message } : this.visitCookies.takeFlash(response),
      );
    }
  }

  private render(response: Response, view: View, visit: Visit | undefined, flash: Flash): void {
    const menu = visit?.caller && !view.plain ? renderMenu(this.pages, visit.request.path, visit.caller) : undefined;
    response.type('html').send(layout(view, visit, menu, flash, this.settings.store.name).markup);
  }

  private toPageError(thrown: unknown, response: Response): DomainError {
    const error = asDomainError(thrown, this.logger, requestIdOf(response));
    this.requestLog.addFields(response, { code: error.kind.code });
    if (error.retryAfter && !response.headersSent) response.setHeader('Retry-After', error.retryAfter);
    return error instanceof RateLimited
      ? new RateLimited(`Too many tries. Wait ${counted(error.retryAfter ?? 1, 'second')}.`)
      : error;
  }
}

/** A 401 asks for an Authorization header, which pages do not read, so they answer 403. */
function statusOf({ kind }: DomainError): number {
  return kind.status === 401 ? 403 : kind.status;
}
