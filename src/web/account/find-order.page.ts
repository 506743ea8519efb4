import { Injectable } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { OrderReferenceDto } from '#modules/orders/guests/order-links.dto.js';
import { OrderLinksService } from '#modules/orders/guests/order-links.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { EMAIL } from '#web/kit/user-fields.js';
import { Visit } from '#web/kit/visit.js';
import { paragraph } from '#web/kit/widgets.js';

@Injectable()
export class FindOrderPage {
  constructor(private readonly orderLinksService: OrderLinksService) {}

  @WebPage('/account/find-order', 'public')
  show(visit: Visit): View {
    const form = visit.form({
      submit: 'Send the link',
      dto: OrderReferenceDto,
      fields: [{ name: 'orderNumber' }, EMAIL],
      run: (reference) =>
        this.orderLinksService
          .request(reference)
          .then(() => 'If the number and the address match an order, its link is on its way.'),
    });
    const lead = paragraph(visit.text('We mail you a link to your order, with its tracking, invoices and returns.'));
    return { title: 'Find your order', plain: true, body: html`${lead}${form}` };
  }
}
