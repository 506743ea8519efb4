import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { AuditPageDto, AuditQuery } from './audit.dto.js';
import { AuditService } from './audit.service.js';

@ApiTags('Audit log')
@Controller('audit-log')
export class AuditController {
  constructor(private readonly auditService: AuditService) {}

  @Get()
  @Endpoint({
    id: 'listAuditEntries',
    summary: 'Read who changed what, newest first',
    description: 'An entry may follow its change by a moment.',
    access: 'audit:read',
    returns: AuditPageDto,
  })
  list(@Query() query: AuditQuery): Promise<AuditPageDto> {
    return this.auditService.list(query);
  }
}
