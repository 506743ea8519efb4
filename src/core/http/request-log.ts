import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import type { Histogram } from 'prom-client';
import { callerOf } from '#core/access/caller.js';
import { type LogFields, Logger } from '#core/telemetry/logger.js';
import { Metrics } from '#core/telemetry/metrics.js';

/** nginx's status for a client that disconnected before the response. */
const CLIENT_CLOSED = 499;

/** Writes exactly one line for each request, when its answer is out and its status is final. */
@Injectable()
export class RequestLog {
  private readonly durations: Histogram;

  constructor(
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.durations = metrics.seconds('http_request_duration', 'Requests, by route pattern', [
      'method',
      'route',
      'status',
    ]);
  }

  /** Called before routing, so that a request that never reaches an interceptor has its id and its line too. */
  open(request: Request, response: Response): string {
    const offered = request.headers['x-request-id'];
    const requestId = typeof offered === 'string' && /^[\w.-]{1,64}$/.test(offered) ? offered : randomUUID();
    const start = performance.now();
    // Without the query string, which is where links carry tokens.
    const path = request.path.slice(0, 200);
    response.setHeader('X-Request-Id', requestId);
    response.once('close', () => {
      const pattern = (request.route as { path: string } | undefined)?.path;
      const { method } = request;
      const route = pattern?.startsWith('/') ? pattern : null;
      const status = response.writableEnded ? response.statusCode : CLIENT_CLOSED;
      const ms = performance.now() - start;
      this.durations.observe({ method, route: route ?? 'none', status }, ms / 1000);
      this.logger.info('request', {
        requestId,
        method,
        route,
        path,
        status,
        durationMs: Math.round(ms * 10) / 10,
        userId: callerOf(request)?.id ?? null,
        ...(response.locals.log as LogFields | undefined),
      });
    });
    return requestId;
  }

  /** Adds fields to the request's line. */
  addFields(response: Response, fields: LogFields): void {
    response.locals.log = { ...(response.locals.log as LogFields | undefined), ...fields };
  }
}

export function requestIdOf(response: Response): string {
  return String(response.getHeader('X-Request-Id'));
}
