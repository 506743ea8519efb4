import { createHash, randomUUID, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type NextFunction, type Request, type Response, Router } from 'express';
import { SecondFactorSetupRequired } from '#core/access/access.errors.js';
import { assertAccess } from '#core/access/caller.js';
import { PermissionRegistry } from '#core/access/permission-registry.js';
import { NotFound, RateLimited, Unauthenticated } from '#core/common/common.errors.js';
import { defineError, type DomainError } from '#core/common/domain-error.js';
import { hashToken } from '#core/common/tokens.js';
import { Settings } from '#core/config/settings.js';
import { asDomainError } from '#core/http/as-domain-error.js';
import { IdempotencyService } from '#core/http/idempotency/idempotency.service.js';
import { RateLimitGuard } from '#core/http/rate-limits/rate-limit.guard.js';
import { requestIdOf, RequestLog } from '#core/http/request-log.js';
import { Logger } from '#core/telemetry/logger.js';
import { ThemeError } from '#core/theme/theme-files.js';
import { type DeclaredPage, DeclaredPages } from './declared-pages.js';
import type { FormInput } from './field.js';
import { assertSameOrigin, CsrfCheckFailed, filesOf, namesItsOrigin, readFormBody } from './form-body.js';
import { runForm } from './form.js';
import { counted } from './format.js';
import { PageSender } from './page-sender.js';
import type { PageRedirect, PageResult } from './page.js';
import { OldAddresses } from './theme/old-addresses.js';
import { VisitCookies } from './visit-cookies.js';
import type { Visit } from './visit.js';

const CONTENT_SECURITY_POLICY =
  "default-src 'self'; img-src 'self' data: https:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'";
const PageChanged = defineError(409, 'page_changed', 'That can no longer be done. This is how things stand now.');
const ThemeBroken = defineError(500, 'internal_error', 'The theme is broken.');

const MISSING: DeclaredPage = {
  path: '',
  access: 'public',
  run: () => Promise.reject(new NotFound('There is no page at this address.')),
};

/** Serves the methods that carry `@WebPage()`: checks access, and runs them and their forms. */
@Injectable()
export class PageRouter {
  constructor(
    private readonly declaredPages: DeclaredPages,
    private readonly visitCookies: VisitCookies,
    private readonly pageSender: PageSender,
    private readonly oldAddresses: OldAddresses,
    private readonly idempotencyService: IdempotencyService,
    private readonly rateLimitGuard: RateLimitGuard,
    private readonly requestLog: RequestLog,
    private readonly permissionRegistry: PermissionRegistry,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  router(): Router {
    const router = Router();
    for (const page of this.declaredPages.all) {
      this.permissionRegistry.assertDefined(page.access, `The page ${page.path}`);
      const serve = async (request: Request, response: Response, next: NextFunction): Promise<void> => {
        if (page.storefront && !this.settings.store.storefront) next();
        else await this.serve(page, request, response);
      };
      router.route(page.path).get(serve).post(serve);
    }
    const missing = async (request: Request, response: Response, next: NextFunction): Promise<void> => {
      if (request.headers.accept?.includes('text/html')) await this.serve(MISSING, request, response);
      else if (!(await this.oldAddresses.redirect(request, response))) next();
    };
    // The second is an error handler, which Express knows by its four parameters. A path with a broken percent escape ends there.
    return router.use(missing, (_: unknown, request: Request, response: Response, next: NextFunction) =>
      missing(request, response, next),
    );
  }

  private async serve(page: DeclaredPage, request: Request, response: Response): Promise<void> {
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
      const result = request.method === 'POST' ? await this.post(page, visit, response) : await page.run(visit);
      await this.pageSender.send(visit, response, result);
    } catch (thrown) {
      if (thrown instanceof NotFound && (await this.oldAddresses.redirect(request, response))) return;
      const error = this.toPageError(thrown, response);
      if (response.headersSent) response.destroy();
      else if (error.kind === Unauthenticated)
        response.redirect(303, `/account/sign-in?next=${encodeURIComponent(request.originalUrl)}`);
      else if (error.kind === SecondFactorSetupRequired) response.redirect(303, '/account/second-factor');
      else await this.pageSender.sendError(visit, response.status(statusOf(error)), error);
    }
  }

  private async post(page: DeclaredPage, visit: Visit, response: Response): Promise<PageResult> {
    const { request } = visit;
    let typed: FormInput = {};
    try {
      typed = await readFormBody(request, response, page.uploadBytes);
      const needsToken = !page.storefront || (visit.caller !== undefined && !namesItsOrigin(request));
      if (needsToken && !timingSafeEqual(hashToken(typed._csrf?.[0] ?? ''), hashToken(visit.csrf)))
        throw new CsrfCheckFailed();
      visit.sent = typed;
      if (typed._draft) return await page.run(visit);
      const files = filesOf(request);
      const submit = async (key: string): Promise<PageRedirect> => {
        const result = await page.run(visit);
        const form = visit.forms.get(typed._form?.[0] ?? '');
        if (!form && 'to' in result) return result;
        if (!form) throw new PageChanged();
        const outcome = await runForm(form, typed, { files, key }, visit.format);
        return typeof outcome === 'string' ? { to: visit.url, notice: outcome } : outcome;
      };
      // Without `_once`, two shoppers may well send the same.
      if (!typed._once?.[0]) return await submit(randomUUID());
      const hash = createHash('sha256').update(JSON.stringify([request.path, typed]));
      for (const { bytes } of files) hash.update(bytes);
      const key = hash.digest('base64url');
      return await this.idempotencyService.once('forms', key, () => submit(key));
    } catch (thrown) {
      const error = this.toPageError(thrown, response);
      if (error.kind === CsrfCheckFailed || error.kind === Unauthenticated) throw error;
      visit.failure = { form: typed._form?.[0] ?? '', typed, error };
      visit.forms.clear();
      response.status(statusOf(error));
      return page.run(visit);
    }
  }

  private toPageError(thrown: unknown, response: Response): DomainError {
    const error = asDomainError(thrown, this.logger, requestIdOf(response));
    this.requestLog.addFields(response, { code: error.kind.code });
    if (error.retryAfter && !response.headersSent) response.setHeader('Retry-After', error.retryAfter);
    // In production the file and the line are only logged.
    if (thrown instanceof ThemeError && this.settings.NODE_ENV !== 'production') return new ThemeBroken(thrown.message);
    return error instanceof RateLimited
      ? new RateLimited(`Too many tries. Wait ${counted(error.retryAfter ?? 1, 'second')}.`)
      : error;
  }
}

/** A 401 asks for an Authorization header, which pages do not read, so they answer 403. */
function statusOf({ kind }: DomainError): number {
  return kind.status === 401 ? 403 : kind.status;
}
