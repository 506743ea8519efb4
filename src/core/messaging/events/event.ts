import type { ValueProvider } from '@nestjs/common';
import { isDeepStrictEqual } from 'node:util';
import type { Origin } from '#core/access/request-context.js';
import { type HandlerDecorator, handles, type JobKind } from '../jobs/job.js';
import { PluginWebhook } from './plugin-webhooks.js';

export type Changes = Record<string, { from: unknown; to: unknown }>;

/** The data of most events: the resource's id, and for an edit the old and new value of each changed field. */
export interface ResourceData {
  id: string;
  changes?: Changes;
}

/** What an event says of a resource that a storefront has a page for. */
export interface SluggedResourceData extends ResourceData {
  slug: string;
  /** Only when this change gave it a new slug. */
  previousSlug?: string;
}

export interface EventKind<Data> {
  readonly type: string;
  /** Set for a plugin's event that is also a webhook. */
  readonly webhook?: boolean;
  /** Never set. It only carries the type. */
  readonly data?: Data;
}

/** What a subscriber gets. `id` is the same each time that it is delivered. */
export interface DomainEvent<Data = ResourceData> extends Origin {
  id: string;
  type: string;
  occurredAt: string;
  data: Data;
}

/** Declares an event once, for `events.publish()` and for `@Subscribe()`. Its data is stored: put no secret in it. */
export function defineEvent<Data extends object = ResourceData>(type: string): EventKind<Data>;
/** Declares an event that webhook endpoints can choose too, and get the `id` of. List it among a module's `providers`. */
export function defineEvent<Data extends { id: string } = ResourceData>(
  type: string,
  options: { webhook: true },
): EventKind<Data> & ValueProvider;
export function defineEvent(type: string, { webhook = false } = {}): EventKind<object> & Partial<ValueProvider> {
  return webhook ? { type, webhook, provide: Symbol(type), useValue: new PluginWebhook(type) } : { type };
}

/** Runs the method, as a job of its own, for each of these events that is committed. It must be safe to run twice. */
export function Subscribe<Data>(
  job: string | JobKind<unknown>,
  ...kinds: EventKind<Data>[]
): HandlerDecorator<DomainEvent<Data>> {
  return SubscribeIf(job, isOneOf(kinds));
}

/** As `@Subscribe`, for every event of the store and its plugins, those of later releases too. Each costs a job. */
export function SubscribeToAll(job: string | JobKind<unknown>): HandlerDecorator<DomainEvent<unknown>> {
  return SubscribeIf(job, () => true);
}

/** As `@Subscribe`, for the events that `subscribesTo` accepts. */
export function SubscribeIf<Data = ResourceData>(
  job: string | JobKind<unknown>,
  subscribesTo: (kind: EventKind<unknown>) => boolean,
): HandlerDecorator<DomainEvent<Data>> {
  return handles({ job: typeof job === 'string' ? { name: job } : job, subscribesTo });
}

function isOneOf(kinds: EventKind<unknown>[]): (kind: EventKind<unknown>) => boolean {
  const types = new Set(kinds.map(({ type }) => type));
  return ({ type }) => types.has(type);
}

/**
 * Calls the method synchronously, in the unit of work that publishes the event. It may only defer work to the commit.
 */
export function OnPublish<Data>(name: string, ...kinds: EventKind<Data>[]): HandlerDecorator<DomainEvent<Data>, void> {
  return handles({ job: { name }, subscribesTo: isOneOf(kinds), inline: true });
}

/** The `fields` of a created row as changes from null, or with `deleted`, of a deleted row as changes to null. */
export function valuesOf<T extends object>(row: T, fields: (keyof T & string)[], { deleted = false } = {}): Changes {
  return Object.fromEntries(
    fields.map((field) => [field, deleted ? { from: row[field], to: null } : { from: null, to: row[field] }]),
  );
}

/** The `fields` that `after` gives a new value. */
export function changesOf<T extends object>(before: T, after: Partial<T>, fields: (keyof T & string)[]): Changes {
  const changed = fields.filter(
    (field) => after[field] !== undefined && !isDeepStrictEqual(before[field], after[field]),
  );
  return Object.fromEntries(changed.map((field) => [field, { from: before[field], to: after[field] }]));
}

/** The id and the slugs of a resource after an edit. */
export function pageAfter(
  { id, slug }: Pick<SluggedResourceData, 'id' | 'slug'>,
  changes: { slug?: string },
): SluggedResourceData {
  return changes.slug === undefined || changes.slug === slug
    ? { id, slug }
    : { id, slug: changes.slug, previousSlug: slug };
}
