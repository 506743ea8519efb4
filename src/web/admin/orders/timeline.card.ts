import { Injectable } from '@nestjs/common';
import { Html, html } from '#core/common/html.js';
import { allItems } from '#core/database/paging/page.dto.js';
import { OrderDto } from '#modules/orders/orders.dto.js';
import { InternalNoteDto, TimelineQuery } from '#modules/orders/timeline/timeline.dto.js';
import { TimelineService } from '#modules/orders/timeline/timeline.service.js';
import { UsersService } from '#modules/users/users.service.js';
import { Visit } from '#web/kit/visit.js';
import { card, muted, paragraph, prose } from '#web/kit/widgets.js';

/** All that happened to an order, newest first, and the form for an internal note. */
@Injectable()
export class TimelineCard {
  constructor(
    private readonly timelineService: TimelineService,
    private readonly usersService: UsersService,
  ) {}

  async render(visit: Visit, { id }: OrderDto): Promise<Html> {
    const entries = await allItems((page) => this.timelineService.list(id, { ...new TimelineQuery(), ...page }));
    const form =
      visit.may('orders:write') &&
      visit.form({
        submit: 'Add the note',
        collapsedLabel: 'Add a note…',
        dto: InternalNoteDto,
        fields: [{ name: 'note', label: 'Internal note', kind: 'textarea', hint: 'Only staff see it.' }],
        run: (note) => this.timelineService.addNote(visit.user, id, note).then(() => 'The note is added.'),
      });
    const names = await this.usersService.namesOf(entries.flatMap(({ userId }) => userId ?? []));
    const items = entries.map(({ at, text, note, userId }) => {
      const byline = [names.get(userId ?? ''), visit.format.time(at)].filter(Boolean).join(', ');
      return html`<li>${text} ${muted(byline)}${note && paragraph(prose(note))}</li>`;
    });
    return card(
      'Timeline',
      form,
      html`<ol class="history">
        ${items}
      </ol>`,
    );
  }
}
