import { SetMetadata, type StreamableFile } from '@nestjs/common';
import type { Access } from '#core/access/caller.js';
import type { Html } from '#core/common/html.js';

export const PAGE = Symbol('page');

/** Requests for these paths never reach a page. */
export const API_PATHS = /^\/(api\/|health|metrics|docs|openapi\.json)/;

/**
 * What a page shows. The store puts its layout and menu around it.
 *
 * @example
 * ```ts
 * const view: View = { title: 'Review', back: ['Reviews', '/admin/reviews'], body: card(undefined, review.text) };
 * ```
 */
export interface View {
  /** The heading, and the title of the browser's tab. */
  title: string;
  body: Html;
  /** Buttons or badges beside the title. */
  actions?: Html | false;
  /** A link above the title. */
  back?: [label: string, href: string];
  /** Shows a single card in the middle, without the menu. */
  plain?: boolean;
}

/**
 * A page that a Liquid template of the theme writes, inside the shop's layout.
 *
 * @example
 * ```ts
 * const page: ThemePage = { template: 'pages/brands', title: 'Brands', data: { brands }, canonical: '/brands' };
 * ```
 */
export interface ThemePage {
  /** Its file in the theme, without `.liquid`. */
  template: string;
  /** The title of the browser's tab. */
  title: string;
  /** The template's variables. Pass plain data: Liquid calls any function that it finds. */
  data?: object;
  /** The path under which search engines are to list it. Without one they are told not to, and it is never cached. */
  canonical?: string;
  /** For search engines and for previews of a link. */
  description?: string;
  imageUrl?: string;
  /** Its Open Graph type. By default `website`. */
  type?: 'product' | 'article';
  /** The words that the search box starts with. */
  query?: string;
  /** Objects of schema.org. */
  structuredData?: object[];
}

/**
 * Sends the browser to another page. A page or a form's `run` may return one.
 *
 * @example
 * ```ts
 * const redirect: PageRedirect = { to: '/admin/reviews', notice: 'The review is deleted.' };
 * ```
 */
export interface PageRedirect {
  /** A path or a URL. It is followed as it is, so never take it from the request. */
  to: string;
  /** A success message for the next page. It is cut at 400 characters. */
  notice?: string;
  /** A failure message for the next page. */
  warning?: string;
  /** Shown once below the notice, for copying. */
  secrets?: string[];
  /** Makes it a 301, for an address that has moved. */
  permanent?: boolean;
  /** @internal Sets the cart's cookie. */
  cart?: CartCookie;
  /** @internal Sets the session cookie. `null` signs the browser out. */
  signIn?: SignIn | null;
  /** @internal State for a flow's next step, kept in an encrypted cookie until the next redirect or for 15 minutes. */
  flowState?: object;
}

export type PageResult = View | ThemePage | PageRedirect | StreamableFile;

/** A guest's cart, or the one that was just ordered. */
export interface CartCookie {
  id: string;
  token?: string;
  ordered?: boolean;
}

export interface SignIn {
  sessionId: string;
  remember: boolean;
}

export interface PageOptions {
  path: string;
  access: Access;
  /**
   * Lists the page in the menu of `/admin` or `/account`, for those who may open it. The store's own entries have the
   * positions 10, 20, … in their groups. One without a position comes last, and a new group after the store's own.
   */
  menu?: [group: string, label: string, position?: number];
  /** Lets its forms take a file of at most this size. */
  uploadBytes?: number;
  /** Gives way to another module's page at the same path. */
  replaceable?: boolean;
  /** @internal One of the storefront's own pages. */
  storefront?: boolean;
}

/**
 * Serves a provider's method as a page. `path` is an Express path, and `access` means what it does on a route. The method
 * gets a Visit, and returns a View, a ThemePage, a PageRedirect or a StreamableFile. It must only read, since it runs again to find a
 * form that was submitted; changes belong in the form's `run`.
 *
 * @example
 * ```ts
 * @WebPage('/admin/reviews', 'editor', { menu: ['Catalogue', 'Reviews'] })
 * async list(visit: Visit): Promise<View> {
 *   const page = await this.reviewsService.list(visit.listQuery(PageQuery));
 *   return { title: 'Reviews', body: card(undefined, listing(visit, page, [['Text', ({ text }) => text]], 'None yet.')) };
 * }
 * ```
 */
export function WebPage(
  path: string,
  access: Access,
  options: Pick<PageOptions, 'menu' | 'uploadBytes' | 'replaceable'> = {},
): MethodDecorator {
  if (!path.startsWith('/')) throw new Error(`The page ${path} needs a path that starts with a slash.`);
  if (API_PATHS.test(path)) throw new Error(`The page ${path} has a path that belongs to the API.`);
  if (options.menu && !/^\/(admin|account)(\/[^:*{]*)?$/.test(path))
    throw new Error(
      `The page ${path} cannot be in a menu: that takes a path under /admin or /account, without parameters.`,
    );
  return SetMetadata(PAGE, { path, access, ...options } satisfies PageOptions);
}

/**
 * A public page that exists while the storefront is on, unless a plugin has a page at the same path. Its forms are guarded
 * by the request's origin, so that showing one needs no cookie.
 */
export function ShopPage(path: string): MethodDecorator {
  return SetMetadata(PAGE, { path, access: 'public', storefront: true, replaceable: true } satisfies PageOptions);
}

/** The pages in the order to match them in: `/orders/late` before `/orders/:id`, whichever was declared first. */
export function inRouteOrder<Declared extends PageOptions>(pages: Declared[]): Declared[] {
  const byPattern = new Map<string, Declared>();
  for (const page of pages.toSorted((a, b) => Number(b.replaceable ?? false) - Number(a.replaceable ?? false))) {
    const pattern = page.path.replace(/:\w+/g, ':').replace(/\/$/, '').toLowerCase();
    const other = byPattern.get(pattern);
    if (other && !other.replaceable) throw new Error(`Two pages have the path ${page.path}.`);
    byPattern.set(pattern, page);
  }
  const parameterCount = ({ path }: Declared): number => path.split(/[:*]/).length;
  return [...byPattern.values()].sort((a, b) => parameterCount(a) - parameterCount(b));
}

/** Whether the path is the back office's. Every other page is in the shop's theme and language. */
export function isBackOffice(path: string): boolean {
  return /^\/admin(\/|$)/i.test(path);
}

/** `next` if it is one of our own pages, so that a link cannot redirect a visitor to another site. */
export function ownPage(next: string | undefined): string | undefined {
  const base = 'http://here.invalid';
  if (!next || !URL.canParse(next, base)) return undefined;
  const { origin, pathname, search } = new URL(next, base);
  return origin === base && /^\/(account|admin|blog|cart|checkout)(\/|$)/.test(pathname)
    ? pathname + search
    : undefined;
}
