import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, CurrentCaller } from '#core/access/caller.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { IdParam } from '#core/http/params.js';
import { InternalNoteDto, TimelineEntryDto, TimelinePageDto, TimelineQuery } from './timeline.dto.js';
import { TimelineService } from './timeline.service.js';

@ApiTags('Orders')
@Controller('orders/:id')
export class TimelineController {
  constructor(private readonly timelineService: TimelineService) {}

  @Get('timeline')
  @Endpoint({
    id: 'listOrderTimeline',
    summary: 'List all that happened to an order, newest first',
    description: 'Statuses, payments, shipments, refunds, returns, disputes, corrections and internal notes.',
    access: 'orders:read',
    returns: TimelinePageDto,
  })
  list(@IdParam() id: string, @Query() query: TimelineQuery): Promise<TimelinePageDto> {
    return this.timelineService.list(id, query);
  }

  @Post('notes')
  @Endpoint({
    id: 'addOrderNote',
    summary: "Put an internal note on an order's timeline",
    access: 'orders:write',
    returns: TimelineEntryDto,
    created: '/orders/{subjectId}/timeline',
  })
  addNote(
    @CurrentCaller() caller: Caller,
    @IdParam() id: string,
    @Body() note: InternalNoteDto,
  ): Promise<TimelineEntryDto> {
    return this.timelineService.addNote(caller, id, note);
  }
}
