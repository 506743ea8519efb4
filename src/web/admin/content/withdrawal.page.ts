import { Injectable } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { WITHDRAWAL_OUTCOMES } from '#modules/withdrawals/withdrawal.entity.js';
import { WithdrawalQuery } from '#modules/withdrawals/withdrawals.dto.js';
import { WithdrawalsService } from '#modules/withdrawals/withdrawals.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { badge, card, choiceFilter, link, listing, muted } from '#web/kit/widgets.js';

@Injectable()
export class WithdrawalListPage {
  constructor(private readonly withdrawalsService: WithdrawalsService) {}

  @WebPage('/admin/withdrawals', 'orders:read', { menu: ['Online shop', 'Withdrawals', 30] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.withdrawalsService.list(visit.listQuery(WithdrawalQuery, ['outcome'])),
      [
        [
          'Order',
          ({ orderId, orderNumber }) => (orderId ? link(`/admin/orders/${orderId}`, orderNumber) : orderNumber),
        ],
        ['From', ({ name, email }) => html`${name} ${muted(email)}`],
        ['Received', ({ createdAt }) => visit.format.time(createdAt), 'nowrap'],
        ['Outcome', ({ outcome }) => badge(outcome ?? 'pending')],
      ],
      'No one has withdrawn from an order. Buyers do that with the link at the foot of the shop.',
      [choiceFilter('outcome', WITHDRAWAL_OUTCOMES)],
    );
    return { title: 'Withdrawals', body: card(undefined, list) };
  }
}
