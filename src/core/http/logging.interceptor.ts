import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Response } from 'express';
import type { Observable } from 'rxjs';
import { RequestLog } from './request-log.js';

/** Puts the handler on the log line of every request that the guards let through. */
@Injectable()
export class LoggingInterceptor implements NestInterceptor {
  constructor(private readonly requestLog: RequestLog) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const handler = `${context.getClass().name}.${context.getHandler().name}`;
    this.requestLog.addFields(context.switchToHttp().getResponse<Response>(), { handler });
    return next.handle();
  }
}
