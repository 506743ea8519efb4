import type { Type } from '@nestjs/common';
import type { Request } from 'express';
import { callerOf, hasPermission, type SignedIn } from '#core/access/caller.js';
import type { Permission } from '#core/access/permissions.js';
import { NotFound, Unauthenticated } from '#core/common/common.errors.js';
import type { Html } from '#core/common/html.js';
import { type IdOrSlug, idOrSlug, isSlug, UUID } from '#core/common/slug.js';
import type { PageQuery } from '#core/database/paging/page.dto.js';
import { validate } from '#core/validation/validate.js';
import type { FormInput } from './field.js';
import { type Form, type FormFailure, hiddenFields, nameOf, renderForm } from './form.js';
import { Format } from './format.js';
import type { CartCookie, PageRedirect } from './page.js';

/** What the browser's cookies hold. */
interface BrowserState {
  csrf: () => string;
  flowState: object;
  remembered: boolean;
  cart: CartCookie | undefined;
}

/**
 * One request for a page: who asks and for what. The methods of pages and panels get it.
 *
 * @example
 * ```ts
 * const review = await this.reviewsService.get(visit.id());
 * return { title: `Review of ${visit.format.time(review.createdAt)}`, body: card(undefined, review.text) };
 * ```
 */
export class Visit {
  /** @internal The forms that the page has shown so far, by name. Only these can be run. */
  readonly forms = new Map<string, Form>();
  /** @internal What a form has sent, from before the page runs. */
  sent?: FormInput;
  /** @internal Set when the page is shown again after its form failed. */
  failure?: FormFailure;
  /** @internal Whether a form has shown that failure. If none has, the page shows it at the top. */
  isFailureShown = false;

  private formPrefix = '';
  private token?: string;

  /** @internal */
  constructor(
    /** @internal */
    readonly request: Request,
    /** Formats amounts and times in the store's currency and time zone. */
    readonly format: Format,
    private readonly state: BrowserState,
  ) {}

  /** @internal */
  get csrf(): string {
    return (this.token ??= this.state.csrf());
  }

  /** @internal Whether the page holds this browser's CSRF token. */
  get hasShownCsrf(): boolean {
    return this.token !== undefined;
  }

  /** @internal The `flowState` of the last redirect. */
  get flowState(): object {
    return this.state.flowState;
  }

  /** @internal Whether the user ticked "Remember me". */
  get remembered(): boolean {
    return this.state.remembered;
  }

  /** @internal */
  get cart(): CartCookie | undefined {
    return this.state.cart;
  }

  /** An English text in the page's language, with each `{name}` filled in. The theme's `locales` have the translations. */
  readonly text = (english: string, values?: Record<string, string | number>): string =>
    this.format.text(english, values);

  /** The signed-in user, or `undefined` for a guest. */
  get caller(): SignedIn | undefined {
    return callerOf(this.request) as SignedIn | undefined;
  }

  /** The signed-in user. A guest is sent to the sign-in page. */
  get user(): SignedIn {
    if (!this.caller) throw new Unauthenticated();
    return this.caller;
  }

  /** The path with its query. */
  get url(): string {
    return this.request.originalUrl;
  }

  /** Not the API's strict reading, since links from elsewhere carry all sorts of parameters. */
  private get searchParams(): URLSearchParams {
    return new URLSearchParams(this.url.slice(this.request.path.length));
  }

  /** Whether the path has `new` in place of its `:id`. */
  get isNew(): boolean {
    return this.request.params.id === 'new';
  }

  /** Whether the visitor holds a permission. A form that is not shown cannot be run: `visit.may(…) && visit.form(…)`. */
  may(permission: Permission): boolean {
    return hasPermission(this.caller, permission);
  }

  /** A UUID in the path. Anything else there makes the page a 404. */
  id(name = 'id'): string {
    const id = String(this.request.params[name]);
    if (!UUID.test(id)) throw new NotFound();
    return id.toLowerCase();
  }

  /** The `:slug` in the path, which may also be an id. Anything else there makes the page a 404. */
  slug(): IdOrSlug {
    const where = idOrSlug(String(this.request.params.slug).toLowerCase());
    if ('slug' in where && !isSlug(where.slug)) throw new NotFound();
    return where;
  }

  /** A parameter of the query string, or `undefined` if it is missing or empty. */
  param(name: string): string | undefined {
    return this.params(name)[0];
  }

  /** Each value of a parameter that may be repeated, without the empty ones. */
  params(name: string): string[] {
    return this.searchParams.getAll(name).filter(Boolean);
  }

  /** Validates the query parameters `names` as a route's query DTO. Blank ones are left out. */
  query<Dto extends object>(dto: Type<Dto>, names: string[], defaults: object = {}): Dto {
    const given = names.flatMap((name): [string, string][] => {
      const text = this.param(name)?.trim();
      return text ? [[name, text]] : [];
    });
    return validate(dto, { ...defaults, ...Object.fromEntries(given) }, { fromText: true });
  }

  /** Like `query`, with the page or cursor that `listing` puts in its links, and 25 rows a page. */
  listQuery<Dto extends PageQuery>(dto: Type<Dto>, names: string[] = [], defaults: object = {}): Dto {
    return this.query(dto, [...names, 'page', 'cursor'], {
      limit: PAGE_SIZE,
      ...(!this.param('cursor') && { page: 1 }),
      ...defaults,
    });
  }

  /** The URL of this page, with other values in its query. `undefined` removes one. */
  link(changes: Record<string, string | number | undefined>): string {
    const values = Object.entries({ ...Object.fromEntries(this.searchParams), ...changes });
    const query = new URLSearchParams(
      values.flatMap(([name, value]): [string, string][] => (value ? [[name, String(value)]] : [])),
    );
    return this.request.path + (query.size > 0 ? `?${query.toString()}` : '');
  }

  /** Renders a form, and lets this visitor submit it. */
  form<Dto extends object>(form: Form<Dto>): Html {
    const name = this.formPrefix + nameOf(form);
    // Otherwise the button in one row of a list would act on another row.
    if (this.forms.has(name))
      throw new Error(`Two forms of this page are named "${name}". Give each its own \`name\`.`);
    this.forms.set(name, form);
    return renderForm({ ...form, name }, this.csrf, this.format, this.takeFailure(name), this.draftOf(name));
  }

  /** @internal What the form of that name has just sent. It is shown again after an error or a draft button. */
  draftOf(name: string): FormInput | undefined {
    return this.sent?._form?.[0] === name ? this.sent : undefined;
  }

  /** @internal Lets this visitor submit a form that a template writes. The template must put `hiddenFields` in it. */
  action(name: string, run: (typed: FormInput, key: string) => Promise<PageRedirect | string>): void {
    this.forms.set(name, { submit: name, run: (_, { typed, key }) => run(typed, key) });
  }

  /** @internal For a form of `action`. A guest's has no CSRF token, and so needs no cookie. */
  hiddenFields(name: string, { once = false } = {}): Html {
    return hiddenFields(name, this.caller && this.csrf, once);
  }

  /** @internal The failure of the form of that name, which the caller is to show. */
  takeFailure(name: string): FormFailure | undefined {
    if (this.failure?.form !== name) return undefined;
    this.isFailureShown = true;
    return this.failure;
  }

  /** @internal Puts `prefix` before the names of the forms that `render` shows. */
  async withFormPrefix<Result>(prefix: string, render: () => Promise<Result>): Promise<Result> {
    this.formPrefix = prefix;
    try {
      return await render();
    } finally {
      this.formPrefix = '';
    }
  }
}

export const PAGE_SIZE = 25;
