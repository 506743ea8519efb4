import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { Request, Response } from 'express';
import { type Observable, tap } from 'rxjs';

export const API_PREFIX = '/api/v1';

/** Sends `Location`, with each `{name}` of its template taken from the answer, or else from the request's path. */
export class LocationInterceptor implements NestInterceptor {
  constructor(private readonly template: string) {}

  intercept(context: ExecutionContext, next: CallHandler<Record<string, string>>): Observable<unknown> {
    return next.handle().pipe(
      tap((body) => {
        const { params } = context.switchToHttp().getRequest<Request>();
        const path = this.template.replace(/\{(\w+)\}/g, (_, name: string) => String(body[name] ?? params[name]));
        context
          .switchToHttp()
          .getResponse<Response>()
          .setHeader('Location', API_PREFIX + path);
      }),
    );
  }
}
