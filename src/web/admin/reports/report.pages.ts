import { Injectable } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { ReportsService } from '#modules/reports/reports.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, link, muted, paragraph, table } from '#web/kit/widgets.js';
import { periodOf, periodPicker } from './period.js';
import { SalesFigures } from './sales-figures.js';

/** How many variants the list of low stock shows. */
export const MAX_LOW_STOCK = 200;

@Injectable()
export class ReportPages {
  constructor(
    private readonly salesFigures: SalesFigures,
    private readonly reportsService: ReportsService,
  ) {}

  @WebPage('/admin/reports', 'reports:read', { menu: ['Reports', 'Sales', 10] })
  async sales(visit: Visit): Promise<View> {
    const period = periodOf(visit);
    const overview = await this.salesFigures.overview(visit, period);
    const tops = [
      await this.salesFigures.topProducts(visit, period, 20),
      await this.salesFigures.topCustomers(visit, period, 20),
    ];
    return {
      title: 'Sales',
      body: html`${periodPicker(visit, period)}${overview}
        <div class="pair">${tops}</div>`,
    };
  }

  @WebPage('/admin/low-stock', 'reports:read', { menu: ['Reports', 'Low stock', 30] })
  async lowStock(visit: Visit): Promise<View> {
    const period = periodOf(visit);
    const { items } = await this.reportsService.lowStock({ ...period, format: 'json', limit: MAX_LOW_STOCK });
    const list = table(
      items,
      [
        [
          'Product',
          ({ variantId, name, sku }) =>
            html`${visit.may('products:read') ? link(`/admin/variants/${variantId}`, name) : name} ${muted(sku)}`,
        ],
        [`Sold since ${period.from}`, ({ units }) => units, 'number'],
        ['Left', ({ stock }) => stock, 'number'],
      ],
      'Nothing is running low. The settings say what counts as low.',
    );
    const cut = items.length === MAX_LOW_STOCK && paragraph(muted(`These are the first ${MAX_LOW_STOCK}.`));
    return { title: 'Low stock', body: card(undefined, list, cut) };
  }
}
