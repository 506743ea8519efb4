import { Injectable } from '@nestjs/common';
import { truncate } from '#core/common/fold.js';
import { type Html, html } from '#core/common/html.js';
import { DeliveriesService } from '#modules/webhooks/deliveries.service.js';
import { EndpointsService } from '#modules/webhooks/endpoints.service.js';
import {
  DeliveryQuery,
  NewWebhookEndpointDto,
  type WebhookDeliveryDto,
  WebhookEndpointChangesDto,
  WebhookEndpointQuery,
} from '#modules/webhooks/webhooks.dto.js';
import { editorView } from '#web/kit/editor.js';
import type { Choice } from '#web/kit/field.js';
import { counted } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, choiceFilter, link, listing, muted, paragraph } from '#web/kit/widgets.js';

const PATH = '/admin/webhooks';

@Injectable()
export class WebhookPages {
  constructor(
    private readonly endpointsService: EndpointsService,
    private readonly deliveriesService: DeliveriesService,
  ) {}

  @WebPage(PATH, 'webhooks:write', { menu: ['System', 'Webhooks', 20] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.endpointsService.list(visit.listQuery(WebhookEndpointQuery)),
      [
        ['Address', ({ id, url }) => link(`${PATH}/${id}`, url)],
        ['Events', ({ events }) => events.join(', ')],
        ['Status', ({ active }) => badge(active ? 'active' : 'off')],
      ],
      'No webhooks yet. Create one to tell another system of orders and stock.',
    );
    return { title: 'Webhooks', actions: button(`${PATH}/new`, 'New webhook'), body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'webhooks:write')
  edit(visit: Visit): Promise<View> {
    return editorView(visit, {
      noun: 'webhook',
      list: ['Webhooks', PATH],
      dtos: [NewWebhookEndpointDto, WebhookEndpointChangesDto],
      fields: [
        { name: 'url', label: 'Address' },
        {
          name: 'events',
          kind: 'checkboxes',
          choices: this.endpointsService.eventTypes.map((type): Choice => [type, type]),
        },
        !visit.isNew && { name: 'active', kind: 'checkbox' },
      ],
      service: this.endpointsService,
      titleOf: ({ url }) => new URL(url).host,
      more: async ({ id }) => [
        [card('Deliveries', await this.deliveriesTo(visit, id))],
        [card(undefined, this.tools(visit, id))],
      ],
    });
  }

  private tools(visit: Visit, id: string): Html[] {
    return [
      visit.form({
        submit: 'Send a test',
        quiet: true,
        run: () => this.deliveriesService.sendTest(id).then(() => 'A test is on its way.'),
      }),
      visit.form({
        submit: 'Replace the secret',
        confirm: 'The old one signs too for 24 more hours.',
        run: async () => ({
          to: visit.url,
          notice: 'Copy the new secret. It is shown only now.',
          secrets: [(await this.endpointsService.rotateSecret(id)).secret],
        }),
      }),
    ];
  }

  private async deliveriesTo(visit: Visit, id: string): Promise<Html> {
    const tries = ({ attempts }: WebhookDeliveryDto): Html =>
      html`${counted(attempts.length, 'attempt')}
      ${muted(attempts.slice(-1).map(({ status, detail }) => truncate(`${status ?? ''} ${detail}`, 200)))}`;
    return listing(
      visit,
      await this.deliveriesService.list(id, visit.listQuery(DeliveryQuery, ['status'])),
      [
        ['Event', (one) => html`${one.type}${paragraph(muted(visit.format.time(one.createdAt)))}`, 'nowrap'],
        ['Status', (one) => badge(one.status)],
        ['Answer', tries],
        [
          'Action',
          (one) =>
            visit.form({
              name: `resend-${one.id}`,
              submit: 'Resend',
              quiet: true,
              run: () => this.deliveriesService.resend(one.id).then(() => 'It is on its way again.'),
            }),
          'number',
        ],
      ],
      'Nothing has been sent yet. Send a test.',
      [choiceFilter('status', ['pending', 'succeeded', 'failed'])],
    );
  }
}
