import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '../endpoint.decorator.js';
import { HealthDto } from './health.dto.js';
import { HealthService, NotMigrated } from './health.service.js';

@ApiTags('Health')
@Controller('health')
export class HealthController {
  constructor(private readonly healthService: HealthService) {}

  @Get()
  @Endpoint({ id: 'getHealth', summary: 'Check that the process is alive', access: 'public', returns: HealthDto })
  live(): HealthDto {
    return { status: 'ok' };
  }

  @Get('ready')
  @Endpoint({
    id: 'getReadiness',
    summary: 'Check that the database is reachable and migrated',
    access: 'public',
    returns: HealthDto,
    errors: [NotMigrated],
  })
  ready(): Promise<HealthDto> {
    return this.healthService.ready();
  }
}
