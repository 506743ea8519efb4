import { SetMetadata } from '@nestjs/common';
import { Sql } from '#core/database/sql.js';

export const HANDLER = Symbol('handler');
export const HOURLY = '17 * * * *';

/** A kind of background work. Queued jobs are stored under its name, so the name never changes. */
export interface JobKind<Payload> {
  readonly name: string;
  /** Lower runs first, and the default is 0. Give a higher one to work that waits for another server. */
  readonly priority?: number;
  /** Tries before it is left to an admin. The default is 25, which takes about four days. */
  readonly maxAttempts?: number;
  /** Jobs of one queue run one at a time, across all workers. */
  readonly queue?: string;
  /** An SQL condition on `job.payload`, checked at the commit. If it is false, the job is not queued. */
  readonly onlyIf?: Sql;
  /** Never set. It only carries the type. */
  readonly payload?: Payload;
}

/** The metadata that a job or event decorator puts on its method. */
export interface HandlerOptions {
  job: JobKind<unknown>;
  cron?: string;
  everySeconds?: number;
  subscribesTo?: (event: { type: string; webhook?: boolean }) => boolean;
  /** Runs where the event is published, and not as a job. */
  inline?: boolean;
}

/** A decorator that fits only a method which can take `Payload`. */
export type HandlerDecorator<Payload, Result = Promise<void>> = <Method extends (payload: Payload) => Result>(
  target: object,
  key: string,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

/** Declares a kind of job once, for `jobs.add()` and for `@Handle()`. Jobs are stored under `name`, so never change it. */
export function defineJob<Payload extends object>(
  name: string,
  options: Pick<JobKind<Payload>, 'priority' | 'maxAttempts' | 'queue'> = {},
): JobKind<Payload> {
  return { name, ...options };
}

export function handles<Payload, Result>(handling: HandlerOptions): HandlerDecorator<Payload, Result> {
  return SetMetadata(HANDLER, handling);
}

/** Runs the method for each job of this kind. It must be safe to run twice. */
export function Handle<Payload>(job: JobKind<Payload>): HandlerDecorator<Payload> {
  return handles({ job });
}

/** Runs the method at the times of a cron pattern, in UTC, once for all instances. */
export function Scheduled(name: string, cron: string): HandlerDecorator<unknown> {
  return handles({ job: { name, maxAttempts: 5 }, cron });
}

/** Runs the method in every worker, with a pause between runs. It is not queued, so no backlog can hold it up. */
export function Every(name: string, everySeconds: number): HandlerDecorator<unknown> {
  return handles({ job: { name }, everySeconds });
}
