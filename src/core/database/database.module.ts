import { type DynamicModule, Module, type OnApplicationShutdown } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource } from 'typeorm';
import { Settings } from '#core/config/settings.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { type MigrationSource, requestOptions } from './connection-options.js';
import { DatabaseServer } from './database-server.js';
import { Database } from './database.js';
import { Pager } from './paging/pager.js';
import { PoolMonitor } from './pool-monitor.js';
import { UnitOfWork } from './unit-of-work.js';

@Module({})
export class DatabaseModule implements OnApplicationShutdown {
  constructor(
    private readonly dataSource: DataSource,
    private readonly databaseServer: DatabaseServer,
  ) {}

  static on(server: DatabaseServer, migrations: MigrationSource[]): DynamicModule {
    const typeOrm = TypeOrmModule.forRootAsync({
      inject: [Settings, Logger],
      useFactory: async (settings: Settings, logger: Logger) => ({
        ...(await requestOptions(server.url, settings, logger, migrations)),
        autoLoadEntities: true,
        toRetry: () => false,
        poolErrorHandler: (error: unknown): void => {
          logger.warn('lost an idle database connection', { error: errorFields(error).error });
        },
      }),
    });
    return {
      module: DatabaseModule,
      global: true,
      imports: [typeOrm],
      providers: [{ provide: DatabaseServer, useValue: server }, UnitOfWork, Database, Pager, PoolMonitor],
      exports: [DatabaseServer, UnitOfWork, Database, Pager, PoolMonitor],
    };
  }

  async onApplicationShutdown(): Promise<void> {
    // The pool closes before the server, whichever module Nest shuts down first.
    if (this.dataSource.isInitialized) await this.dataSource.destroy();
    await this.databaseServer.release();
  }
}
