import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { DisputeDto, DisputePageDto, DisputeQuery } from './disputes.dto.js';
import { DisputesService } from './disputes.service.js';

@ApiTags('Disputes')
@Controller('disputes')
export class DisputesController {
  constructor(private readonly disputesService: DisputesService) {}

  @Get()
  @Endpoint({
    id: 'listDisputes',
    summary: 'List disputes, newest first',
    access: 'orders:read',
    returns: DisputePageDto,
  })
  list(@Query() query: DisputeQuery): Promise<DisputePageDto> {
    return this.disputesService.list(query);
  }

  @Get(':id')
  @Endpoint({ id: 'getDispute', summary: 'Read a dispute', access: 'orders:read', returns: DisputeDto })
  get(@IdParam() id: string): Promise<DisputeDto> {
    return this.disputesService.get(id);
  }
}
