import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { SignInChecker } from '#core/access/sign-in-checker.js';
import { truncate } from '#core/common/fold.js';
import { newToken } from '#core/common/tokens.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { Cookies } from './cookies.js';
import { Format } from './format.js';
import type { PageRedirect } from './page.js';
import { Visit } from './visit.js';

export type Flash = Pick<PageRedirect, 'notice' | 'warning' | 'secrets'>;

const DAY = 86_400;

/** Builds a Visit from the browser's cookies, and writes a redirect's messages and sign-in to them. */
@Injectable()
export class VisitCookies {
  private format?: Format;

  constructor(
    private readonly cookies: Cookies,
    private readonly signInChecker: SignInChecker,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  async open(request: Request, response: Response): Promise<Visit> {
    let browser = this.cookies.read(request, 'browser');
    if (browser === undefined) this.cookies.write(response, 'browser', (browser = newToken()), 400 * DAY);
    const session = this.cookies.read(request, 'session');
    request.user = session && (await this.signInChecker.callerOfSession(session.sessionId));
    const { currency, timeZone } = this.settings.store;
    if (this.format?.currency !== currency || this.format.timeZone !== timeZone)
      this.format = new Format({ currency, timeZone });
    return new Visit(
      request,
      this.format,
      this.keyring.derive('forms', browser),
      this.cookies.read(request, 'flow'),
      session?.remember,
    );
  }

  close(response: Response, { notice, warning, secrets, signIn, flowState }: PageRedirect): void {
    if (notice ?? warning)
      this.cookies.write(response, 'flash', { notice: notice && truncate(notice, 400), warning, secrets }, 60);
    if (flowState) this.cookies.write(response, 'flow', flowState, 900);
    else this.cookies.clear(response, 'flow');
    if (signIn) {
      const seconds = signIn.remember ? this.settings.REFRESH_TOKEN_DAYS * DAY : DAY / 2;
      this.cookies.write(response, 'session', signIn, seconds, signIn.remember);
    } else if (signIn === null) {
      this.cookies.clear(response, 'session');
      // Changes the CSRF token, which invalidates any form that the previous user left open.
      this.cookies.clear(response, 'browser');
    }
  }

  takeFlash(response: Response): Flash {
    // A background refresh must not consume the message that is meant for the next full page load.
    const flash = response.req.headers['x-refresh'] ? undefined : this.cookies.read(response.req, 'flash');
    if (flash) this.cookies.clear(response, 'flash');
    return flash ?? {};
  }
}
