import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import type { Counter } from 'prom-client';
import { ServiceUnavailable } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { PoolMonitor } from '#core/database/pool-monitor.js';
import { Metrics } from '#core/telemetry/metrics.js';
import { MAX_BODY_BYTES } from '#core/validation/limits.js';
import { PROBLEM_JSON, toProblem } from './problem.dto.js';
import { requestIdOf, RequestLog } from './request-log.js';

const MAX_BYTES_IN_FLIGHT = 256 * 2 ** 20;
const MAX_UPLOAD_BYTES = 66 * 2 ** 20;

/** Answers 503 when the store is overloaded, so that memory stays bounded and accepted requests finish. */
@Injectable()
export class LoadShedder {
  private requests = 0;
  /** Counted separately, so that uploads cannot crowd out orders. */
  private readonly bytes = { uploads: 0, others: 0 };
  private readonly refused: Counter;

  constructor(
    private readonly poolMonitor: PoolMonitor,
    private readonly settings: Settings,
    private readonly requestLog: RequestLog,
    metrics: Metrics,
  ) {
    this.refused = metrics.counter('http_requests_shed_total', 'Requests that were refused for lack of capacity');
    metrics.gauge('http_requests_in_flight', 'Requests that are being served', () => [[{}, this.requests]]);
  }

  /** Counts the request until its answer is out, or answers it with 503 and gives false. */
  admit(request: Request, response: Response): boolean {
    // Health checks and metrics must always get through, and the dashboard's event stream is mostly idle.
    if (/^\/(health\b|metrics$|admin\/changes$)/.test(request.url)) return true;
    const kind = request.headers['content-type']?.startsWith('multipart/') ? 'uploads' : 'others';
    const bytes = bytesOf(request, kind === 'uploads' ? MAX_UPLOAD_BYTES : MAX_BODY_BYTES);
    const full =
      this.requests >= this.settings.MAX_CONCURRENT_REQUESTS ||
      this.bytes[kind] + bytes > MAX_BYTES_IN_FLIGHT ||
      this.poolMonitor.longestWaitMs > this.settings.DATABASE_ACQUIRE_TIMEOUT_MS / 2;
    if (full) {
      this.refuse(response);
      return false;
    }
    this.requests++;
    this.bytes[kind] += bytes;
    response.once('close', () => {
      this.requests--;
      this.bytes[kind] -= bytes;
    });
    return true;
  }

  private refuse(response: Response): void {
    this.refused.inc();
    this.requestLog.addFields(response, { code: ServiceUnavailable.code });
    // Random, so that refused clients do not all retry at once.
    const headers = { 'Content-Type': PROBLEM_JSON, 'Retry-After': 1 + Math.floor(Math.random() * 3) };
    response
      .writeHead(503, headers)
      .end(
        JSON.stringify(
          toProblem(new ServiceUnavailable('The store is at its capacity. Try again.'), requestIdOf(response)),
        ),
      );
  }
}

/** The most that its body can take in memory. */
function bytesOf({ headers }: Request, most: number): number {
  return (headers['transfer-encoding'] ?? headers['content-encoding'])
    ? most
    : Math.min(Number(headers['content-length'] ?? 0), most);
}
