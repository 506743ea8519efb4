import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { OrderChangesService } from '../order-changes.service.js';
import { actorOf } from '../order-record.js';
import { OrderNoteAdded } from '../orders.events.js';
import { OrdersService } from '../orders.service.js';
import type { InternalNoteDto, TimelineEntryDto, TimelineQuery } from './timeline.dto.js';
import { TimelineRepository } from './timeline.repository.js';

@Injectable()
export class TimelineService {
  constructor(
    private readonly timelineRepository: TimelineRepository,
    private readonly ordersService: OrdersService,
    private readonly orderChangesService: OrderChangesService,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async list(orderId: string, query: TimelineQuery): Promise<Page<TimelineEntryDto>> {
    await this.ordersService.read(orderId);
    return this.timelineRepository.list(orderId, query);
  }

  addNote(
    caller: Pick<Caller, 'id'> | undefined,
    orderId: string,
    request: InternalNoteDto,
  ): Promise<TimelineEntryDto> {
    return this.unitOfWork.run(async () => {
      const order = await this.orderChangesService.lock(orderId);
      const happening = { text: 'Internal note.', ...actorOf(caller, request) };
      return this.orderChangesService.record(order, OrderNoteAdded, { id: orderId }, happening);
    });
  }
}
