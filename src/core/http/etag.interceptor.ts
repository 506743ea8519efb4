import { hash } from 'node:crypto';
import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Request, Response } from 'express';
import { type Observable, tap } from 'rxjs';
import type { ExpectedVersions } from '../database/editable.entity.js';
import type { EditableDto } from './editable.dto.js';

/**
 * An ETag is "version-digest". If-Match reads only the version, so a sale never fails an edit.
 * If-None-Match compares all of it, so a 304 never hides a sale.
 */
@Injectable()
export class EtagInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler<EditableDto>): Observable<EditableDto> {
    const http = context.switchToHttp();
    // fetch() adds "no-cache" to each conditional request, and Express would then never answer 304.
    http.getRequest<Request>().headers['cache-control'] = undefined;
    return next.handle().pipe(
      tap((body) => {
        const digest = hash('sha1', JSON.stringify(body)).slice(0, 16);
        http.getResponse<Response>().setHeader('ETag', `"${body.version}-${digest}"`);
      }),
    );
  }
}

export function versionsIn(ifMatch: string | undefined): ExpectedVersions {
  if (ifMatch === undefined || ifMatch.trim() === '*') return undefined;
  // Weak tags count too: a proxy that compresses answers weakens them.
  return ifMatch.split(',').map((tag) => Number(/^(?:W\/)?"?(\d+)-[\da-f]{16}"?$/.exec(tag.trim())?.[1]));
}
