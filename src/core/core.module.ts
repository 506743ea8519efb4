import { type DynamicModule, Module } from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { RequestContext } from '#core/access/request-context.js';
import { ResponseCache } from '#core/cache/response-cache.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import type { MigrationSource } from '#core/database/connection-options.js';
import type { DatabaseServer } from '#core/database/database-server.js';
import { DatabaseModule } from '#core/database/database.module.js';
import { Redis } from '#core/database/redis.js';
import { GracefulShutdown } from '#core/http/graceful-shutdown.js';
import { LoadShedder } from '#core/http/load-shedder.js';
import { LoggingInterceptor } from '#core/http/logging.interceptor.js';
import { HealthController } from '#core/http/monitoring/health.controller.js';
import { HealthService } from '#core/http/monitoring/health.service.js';
import { JobsController } from '#core/http/monitoring/jobs.controller.js';
import { MetricsController } from '#core/http/monitoring/metrics.controller.js';
import { RateLimitGuard } from '#core/http/rate-limits/rate-limit.guard.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { RateLimitsRepository } from '#core/http/rate-limits/rate-limits.repository.js';
import { RedisWindows } from '#core/http/rate-limits/redis-windows.js';
import { RequestLog } from '#core/http/request-log.js';
import { Broadcast } from '#core/messaging/events/broadcast.js';
import { Events } from '#core/messaging/events/events.js';
import { JobsModule } from '#core/messaging/jobs/jobs.module.js';
import { Logger } from '#core/telemetry/logger.js';
import { Metrics } from '#core/telemetry/metrics.js';
import { Theme } from '#core/theme/theme.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import { ValidationPipe } from '#core/validation/validation.pipe.js';

/** What exists before Nest starts, and belongs to one application. */
export interface Foundations {
  settings: Settings;
  logger: Logger;
  server: DatabaseServer;
  /** Beside the store's own. */
  migrations: MigrationSource[];
}

const shared = [
  Keyring,
  RequestContext,
  Events,
  RateLimits,
  RateLimitGuard,
  RequestLog,
  Metrics,
  Redis,
  Broadcast,
  ResponseCache,
  CustomFieldRegistry,
  Theme,
];

/** What every module can inject without importing anything. */
@Module({})
export class CoreModule {
  static on({ settings, logger, server, migrations }: Foundations): DynamicModule {
    return {
      module: CoreModule,
      global: true,
      imports: [DatabaseModule.on(server, migrations), JobsModule],
      controllers: [HealthController, MetricsController, JobsController],
      providers: [
        { provide: Settings, useValue: settings },
        { provide: Logger, useValue: logger },
        { provide: APP_INTERCEPTOR, useClass: LoggingInterceptor },
        { provide: APP_PIPE, useClass: ValidationPipe },
        ...shared,
        RateLimitsRepository,
        RedisWindows,
        LoadShedder,
        GracefulShutdown,
        HealthService,
      ],
      exports: [Settings, Logger, JobsModule, ...shared],
    };
  }
}
