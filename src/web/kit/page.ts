import { SetMetadata } from '@nestjs/common';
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
  /** @internal Sets the session cookie. `null` signs the browser out. */
  signIn?: SignIn | null;
  /** @internal State for a flow's next step, kept in an encrypted cookie until the next redirect or for 15 minutes. */
  flowState?: object;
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
}

/**
 * Serves a provider's method as a page. `path` is an Express path, and `access` means what it does on a route. The method
 * gets a Visit, and returns a View, a PageRedirect or a StreamableFile. It must only read, since it runs again to find a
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
  options: Pick<PageOptions, 'menu' | 'uploadBytes'> = {},
): MethodDecorator {
  if (!path.startsWith('/')) throw new Error(`The page ${path} needs a path that starts with a slash.`);
  if (API_PATHS.test(path)) throw new Error(`The page ${path} has a path that belongs to the API.`);
  if (options.menu && !/^\/(admin|account)(\/[^:*{]*)?$/.test(path))
    throw new Error(
      `The page ${path} cannot be in a menu: that takes a path under /admin or /account, without parameters.`,
    );
  return SetMetadata(PAGE, { path, access, ...options } satisfies PageOptions);
}

/** The pages in the order to match them in: `/orders/late` before `/orders/:id`, whichever was declared first. */
export function inRouteOrder<Declared extends PageOptions>(pages: Declared[]): Declared[] {
  const patterns = new Set<string>();
  for (const { path } of pages) {
    const pattern = path.replace(/:\w+/g, ':').replace(/\/$/, '').toLowerCase();
    if (patterns.has(pattern)) throw new Error(`Two pages have the path ${path}.`);
    patterns.add(pattern);
  }
  const parameterCount = ({ path }: Declared): number => path.split(/[:*]/).length;
  return pages.toSorted((a, b) => parameterCount(a) - parameterCount(b));
}

/** `next` if it is one of our own pages, so that a link cannot redirect a visitor to another site. */
export function ownPage(next: string | undefined): string | undefined {
  const base = 'http://here.invalid';
  if (!next || !URL.canParse(next, base)) return undefined;
  const { origin, pathname, search } = new URL(next, base);
  return origin === base && /^\/(account|admin)(\/|$)/.test(pathname) ? pathname + search : undefined;
}
