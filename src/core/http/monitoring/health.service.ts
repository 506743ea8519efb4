import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { ServiceUnavailable } from '#core/common/common.errors.js';
import { defineError } from '#core/common/domain-error.js';
import { isMigrated } from '#core/database/migrate.js';
import type { HealthDto } from './health.dto.js';

export const NotMigrated = defineError(503, 'not_migrated', 'Migrations are pending. Run "tillhouse migrate".');

@Injectable()
export class HealthService {
  constructor(private readonly dataSource: DataSource) {}

  async ready(): Promise<HealthDto> {
    const migrated = await isMigrated(this.dataSource).catch(() => {
      throw new ServiceUnavailable();
    });
    if (!migrated) throw new NotMigrated();
    return { status: 'ok' };
  }
}
