import { hash } from 'node:crypto';
import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  StreamableFile,
} from '@nestjs/common';
import type { Request, Response } from 'express';
import { from, lastValueFrom, map, type Observable } from 'rxjs';
import { ACCESS, type Access, callerOf } from '#core/access/caller.js';
import { isPermission } from '#core/access/permissions.js';
import type { CacheEntry } from '#core/cache/cache-backend.js';
import { ResponseCache } from '#core/cache/response-cache.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';

export const CACHE = Symbol('cache');

/** The tags of an answer, from its body and its query. */
export type TagsOf = (body: never, query: Record<string, string | undefined>) => string[];

/**
 * Writes an answer as JSON with its ETag, through the cache where the endpoint has one.
 *
 * An ETag is "version-digest". If-Match reads only the version, so a sale never fails an edit.
 * If-None-Match compares all of it, so a 304 never hides a sale.
 */
@Injectable()
export class EtagInterceptor implements NestInterceptor {
  constructor(private readonly responseCache: ResponseCache) {}

  intercept(context: ExecutionContext, next: CallHandler<object>): Observable<unknown> {
    const request = context.switchToHttp().getRequest<Request>();
    const response = context.switchToHttp().getResponse<Response>();
    const query = (): Record<string, string | undefined> => request.query as Record<string, string>;
    const tagsOf = Reflect.getMetadata(CACHE, context.getHandler()) as TagsOf | undefined;
    const guest = callerOf(request) === undefined;
    // fetch() adds "no-cache" to each conditional request, and Express would then never answer 304.
    request.headers['cache-control'] = undefined;

    const send = ({ text, etag }: Omit<CacheEntry, 'tags'>): string => {
      response.setHeader('ETag', etag).setHeader('Content-Type', 'application/json; charset=utf-8');
      // Browsers and proxies get no invalidations, so they must revalidate each time.
      if (tagsOf && guest)
        response.setHeader('Cache-Control', 'public, max-age=0, must-revalidate').vary('Authorization');
      return text;
    };
    // A response is cached only where all callers get the same one: guests on a public route, and staff on their own.
    const access = Reflect.getMetadata(ACCESS, context.getHandler()) as Access;
    const cacheable = tagsOf && this.responseCache.enabled && (guest || access === 'admin' || isPermission(access));
    if (!cacheable || query().format === 'csv')
      return next.handle().pipe(map((body) => (body instanceof StreamableFile ? body : send(serialize(body)))));

    const load = async (): Promise<CacheEntry> => {
      const body = await lastValueFrom(next.handle());
      return { ...serialize(body), tags: tagsOf(body as never, query()) };
    };
    return from(this.responseCache.getOrLoad(request.originalUrl, load).then(send));
  }
}

function serialize(body: { version?: number }): Omit<CacheEntry, 'tags'> {
  const text = JSON.stringify(body);
  return { text, etag: `"${body.version ?? 0}-${hash('sha1', text).slice(0, 16)}"` };
}

export function versionsIn(ifMatch: string | undefined): ExpectedVersions {
  if (ifMatch === undefined || ifMatch.trim() === '*') return undefined;
  // Weak tags count too: a proxy that compresses answers weakens them.
  return ifMatch.split(',').map((tag) => Number(/^(?:W\/)?"?(\d+)-[\da-f]{16}"?$/.exec(tag.trim())?.[1]));
}
