import { type DynamicModule, Module } from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { Keyring } from './config/keyring.js';
import { Settings } from './config/settings.js';
import { DatabaseModule } from './database/database.module.js';
import type { DatabaseServer } from './database/database-server.js';
import { HealthController } from './health/health.controller.js';
import { HealthService } from './health/health.service.js';
import { GracefulStop } from './http/graceful-stop.js';
import { Logger } from './logging/logger.js';
import { LoggingInterceptor } from './logging/logging.interceptor.js';
import { RequestLog } from './logging/request-log.js';
import { ValidationPipe } from './validation/validation.pipe.js';

/** What exists before Nest starts, and belongs to one application. */
export interface Foundations {
  settings: Settings;
  logger: Logger;
  server: DatabaseServer;
}

/** What every module can inject without importing anything. */
@Module({})
export class CoreModule {
  static on({ settings, logger, server }: Foundations): DynamicModule {
    return {
      module: CoreModule,
      global: true,
      imports: [DatabaseModule.on(server)],
      controllers: [HealthController],
      providers: [
        { provide: Settings, useValue: settings },
        { provide: Logger, useValue: logger },
        { provide: APP_INTERCEPTOR, useClass: LoggingInterceptor },
        { provide: APP_PIPE, useClass: ValidationPipe },
        Keyring,
        RequestLog,
        GracefulStop,
        HealthService,
      ],
      exports: [Settings, Logger, Keyring],
    };
  }
}
