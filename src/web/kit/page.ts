import { SetMetadata } from '@nestjs/common';
import type { Access } from '#core/access/caller.js';
import type { Html } from '#core/common/html.js';

export const PAGE = Symbol('page');

/** What goes into the layout. */
export interface View {
  title: string;
  body: Html;
  /** Beside the title. */
  actions?: Html | false;
  back?: [label: string, href: string];
  /** A single card in the middle, without the menu. */
  plain?: boolean;
}

/** Where the browser goes next, and what it takes along. */
export interface PageRedirect {
  to: string;
  notice?: string;
  warning?: string;
  /** Shown once, for copying. */
  secrets?: string[];
  /** `null` signs the browser out. */
  signIn?: SignIn | null;
  /** For the next step of a task. It is kept, sealed, until the next outcome or for 15 minutes. */
  flowState?: object;
}

export interface SignIn {
  sessionId: string;
  remember: boolean;
}

export interface PageOptions {
  path: string;
  access: Access;
  /** Lets its forms take a file of at most this size. */
  uploadBytes?: number;
}

/** Declares a page. The method takes a Visit, and gives a View, an Outcome or a StreamableFile. */
export function WebPage(path: string, access: Access, options: Pick<PageOptions, 'uploadBytes'> = {}): MethodDecorator {
  return SetMetadata(PAGE, { path, access, ...options } satisfies PageOptions);
}

/** `next` if it is one of our own pages. */
export function ownPage(next: string | undefined): string | undefined {
  const base = 'http://here.invalid';
  if (!next || !URL.canParse(next, base)) return undefined;
  const { origin, pathname, search } = new URL(next, base);
  return origin === base && /^\/(account|admin)(\/|$)/.test(pathname) ? pathname + search : undefined;
}
