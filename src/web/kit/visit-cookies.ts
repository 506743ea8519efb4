import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { SignInChecker } from '#core/access/sign-in-checker.js';
import { truncate } from '#core/common/fold.js';
import { newToken } from '#core/common/tokens.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import type { StoreSettings } from '#core/config/store-settings.js';
import { Theme } from '#core/theme/theme.js';
import { CART_TOKEN } from '#modules/carts/cart-access.js';
import { Cookies } from './cookies.js';
import { Format } from './format.js';
import { isBackOffice, type PageRedirect } from './page.js';
import { Visit } from './visit.js';

export type Flash = Pick<PageRedirect, 'notice' | 'warning' | 'secrets'>;

const DAY = 86_400;
/** An ordered cart opens its order's page, so on a shared computer it must not stay long. */
const CART_SECONDS = { open: 30 * DAY, ordered: 1800 };

/** Builds a Visit from the browser's cookies, and writes a redirect's messages, cart and sign-in to them. */
@Injectable()
export class VisitCookies {
  private formats?: { store: StoreSettings; shop: Format; backOffice: Format };

  constructor(
    private readonly cookies: Cookies,
    private readonly signInChecker: SignInChecker,
    private readonly keyring: Keyring,
    private readonly theme: Theme,
    private readonly settings: Settings,
  ) {}

  async open(request: Request, response: Response): Promise<Visit> {
    const [session, cart] = [this.cookies.read(request, 'session'), this.cookies.read(request, 'cart')];
    request.user = session && (await this.signInChecker.callerOfSession(session.sessionId));
    // As a client of the API would send it, so that signing in brings the cart along.
    request.headers[CART_TOKEN.toLowerCase()] = cart?.token;
    return new Visit(request, this.formatFor(request), {
      csrf: () => this.csrfOf(request, response),
      flowState: this.cookies.read(request, 'flow') ?? {},
      remembered: session?.remember ?? false,
      cart,
    });
  }

  close(response: Response, { notice, warning, secrets, signIn, flowState, cart }: PageRedirect): void {
    if (notice ?? warning)
      this.cookies.write(
        response,
        'flash',
        { notice: notice && truncate(notice, 400), warning: warning && truncate(warning, 600), secrets },
        60,
      );
    if (flowState) this.cookies.write(response, 'flow', flowState, 900);
    else this.cookies.clear(response, 'flow');
    // An old checkout that is sent again must not take the place of the cart that a guest has begun since.
    const held = this.cookies.read(response.req, 'cart');
    const isOutdated = cart?.ordered && held?.token && !held.ordered && held.id !== cart.id;
    if (cart && !isOutdated)
      this.cookies.write(response, 'cart', cart, CART_SECONDS[cart.ordered ? 'ordered' : 'open']);
    if (signIn !== undefined) this.cookies.clear(response, 'cart');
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

  /** The browser gets its cookie only now, with the first form that needs it. */
  private csrfOf(request: Request, response: Response): string {
    let browser = this.cookies.read(request, 'browser');
    if (browser === undefined) this.cookies.write(response, 'browser', (browser = newToken()), 400 * DAY);
    return this.keyring.derive('forms', browser);
  }

  private formatFor({ path }: Request): Format {
    const { store } = this.settings;
    if (this.formats?.store !== store)
      this.formats = { store, shop: new Format(store, this.theme), backOffice: new Format(store) };
    return isBackOffice(path) ? this.formats.backOffice : this.formats.shop;
  }
}
