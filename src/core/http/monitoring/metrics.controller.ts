import { timingSafeEqual } from 'node:crypto';
import { Controller, Get, Header, Headers, SetMetadata } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ACCESS, OWN_TOKEN } from '#core/access/caller.js';
import { Unauthenticated } from '#core/common/common.errors.js';
import { hashToken } from '#core/common/tokens.js';
import { Settings } from '#core/config/settings.js';
import { Metrics } from '#core/telemetry/metrics.js';

/** Not a part of the API: it has a token of its own, so that a scrape needs no database. */
@ApiExcludeController()
@Controller('metrics')
export class MetricsController {
  constructor(
    private readonly metrics: Metrics,
    private readonly settings: Settings,
  ) {}

  @Get()
  @SetMetadata(ACCESS, 'public')
  @SetMetadata(OWN_TOKEN, true)
  @Header('Content-Type', 'text/plain; version=0.0.4')
  scrape(@Headers('authorization') authorization = ''): Promise<string> {
    const { METRICS_TOKEN, NODE_ENV } = this.settings;
    const allowed = METRICS_TOKEN
      ? timingSafeEqual(hashToken(authorization), hashToken(`Bearer ${METRICS_TOKEN}`))
      : NODE_ENV !== 'production';
    if (!allowed) throw new Unauthenticated('Set METRICS_TOKEN, and send it as a Bearer token.');
    return this.metrics.text();
  }
}
