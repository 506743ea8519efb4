import type { Type } from '@nestjs/common';
import type { Request } from 'express';
import { callerOf, type SignedIn } from '#core/access/caller.js';
import { NotFound, Unauthenticated } from '#core/common/common.errors.js';
import type { Html } from '#core/common/html.js';
import { UUID } from '#core/common/slug.js';
import type { PageQuery } from '#core/database/paging/page.dto.js';
import { validate } from '#core/validation/validate.js';
import { type Form, nameOf, type FormFailure, renderForm } from './form.js';
import type { Format } from './format.js';

/** One request for a page: who asks, for what, and the forms that the page has offered them. */
export class Visit {
  readonly forms = new Map<string, Form>();
  failure?: FormFailure;

  constructor(
    readonly request: Request,
    readonly format: Format,
    readonly csrf: string,
    /** The `carry` of the outcome before. */
    readonly flowState: object = {},
    readonly remembered = false,
  ) {}

  get caller(): SignedIn | undefined {
    return callerOf(this.request) as SignedIn | undefined;
  }

  get user(): SignedIn {
    if (!this.caller) throw new Unauthenticated();
    return this.caller;
  }

  /** The path with its query. */
  get url(): string {
    return this.request.originalUrl;
  }

  get isNew(): boolean {
    return this.request.params.id === 'new';
  }

  id(name = 'id'): string {
    const id = String(this.request.params[name]);
    if (!UUID.test(id)) throw new NotFound();
    return id.toLowerCase();
  }

  param(name: string): string | undefined {
    return (this.request.query as Record<string, string | undefined>)[name] || undefined;
  }

  /** The API's query DTO, from those of `names` that are filled in. */
  query<Dto extends object>(dto: Type<Dto>, names: string[], defaults: object = {}): Dto {
    const given = names.flatMap((name): [string, string][] => {
      const text = this.param(name)?.trim();
      return text ? [[name, text]] : [];
    });
    return validate(dto, { ...defaults, ...Object.fromEntries(given) }, { fromText: true });
  }

  /** The same for a list, with its place. */
  listQuery<Dto extends PageQuery>(dto: Type<Dto>, names: string[] = [], defaults: object = {}): Dto {
    return this.query(dto, [...names, 'page', 'cursor'], {
      limit: PAGE_SIZE,
      ...(!this.param('cursor') && { page: 1 }),
      ...defaults,
    });
  }

  /** This page, with other values in its query. */
  link(changes: Record<string, string | number | undefined>): string {
    const values = Object.entries({ ...(this.request.query as Record<string, string>), ...changes });
    const query = new URLSearchParams(
      values.flatMap(([name, value]): [string, string][] => (value ? [[name, String(value)]] : [])),
    );
    return this.request.path + (query.size > 0 ? `?${query.toString()}` : '');
  }

  form<Dto extends object>(form: Form<Dto>): Html {
    this.forms.set(nameOf(form), form);
    return renderForm(form, this.csrf, this.format, this.failure?.form === nameOf(form) ? this.failure : undefined);
  }
}

export const PAGE_SIZE = 25;
