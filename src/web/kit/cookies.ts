import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import type { CartCookie, PageRedirect, SignIn } from './page.js';

interface Values {
  /** A random id. The CSRF token is derived from it, so a form works only in the browser that got it. */
  browser: string;
  session: SignIn;
  cart: CartCookie;
  flash: Pick<PageRedirect, 'notice' | 'warning' | 'secrets'>;
  flow: object;
}

/** Cookies that are encrypted and signed, each with its expiry inside, out of the reach of scripts and other sites. */
@Injectable()
export class Cookies {
  private readonly secure: boolean;

  constructor(
    private readonly keyring: Keyring,
    settings: Settings,
  ) {
    this.secure = settings.PUBLIC_URL.startsWith('https:');
  }

  read<Name extends keyof Values>(request: Request, name: Name): Values[Name] | undefined {
    const prefix = `${this.nameOf(request, name)}=`;
    const sealed = request.headers.cookie
      ?.split(/;\s*/)
      .find((cookie) => cookie.startsWith(prefix))
      ?.slice(prefix.length);
    const text = sealed && this.keyring.decrypt(`cookie ${name}`, Buffer.from(sealed, 'base64url'));
    if (!text) return undefined;
    const [value, expiry] = JSON.parse(text) as [Values[Name], number];
    return expiry > Date.now() ? value : undefined;
  }

  /** Without `keep`, the browser also drops it when it closes. */
  write<Name extends keyof Values>(
    response: Response,
    name: Name,
    value: Values[Name],
    seconds: number,
    keep = true,
  ): void {
    const sealed = this.keyring.encrypt(`cookie ${name}`, JSON.stringify([value, Date.now() + seconds * 1000]));
    const options = { ...this.optionsFor(response.req), ...(keep && { maxAge: seconds * 1000 }) };
    response.cookie(this.nameOf(response.req, name), sealed.toString('base64url'), options);
  }

  clear(response: Response, name: keyof Values): void {
    if (response.req.headers.cookie?.includes(`${this.nameOf(response.req, name)}=`))
      response.clearCookie(this.nameOf(response.req, name), this.optionsFor(response.req));
  }

  /** The __Host- prefix keeps other subdomains from setting the cookie. */
  private nameOf(request: Request, name: string): string {
    return `${this.optionsFor(request).secure ? '__Host-' : ''}tillhouse-${name}`;
  }

  private optionsFor(request: Request): { httpOnly: true; sameSite: 'lax'; secure: boolean } {
    return { httpOnly: true, sameSite: 'lax', secure: this.secure || request.secure };
  }
}
