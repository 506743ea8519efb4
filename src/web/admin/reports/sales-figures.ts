import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { ReportsService } from '#modules/reports/reports.service.js';
import { barChart, columnChart } from '#web/kit/charts.js';
import { inWords } from '#web/kit/format.js';
import type { Visit } from '#web/kit/visit.js';
import { card, link, muted, table } from '#web/kit/widgets.js';
import { daysIn, type Period } from './period.js';

const NO_SALES = 'No sales in this period. Paid orders show here.';

/** The cards that the dashboard and the sales report share. */
@Injectable()
export class SalesFigures {
  constructor(private readonly reportsService: ReportsService) {}

  /** The key figures against the period before, and revenue over time and by category. */
  async overview({ format }: Visit, period: Period): Promise<Html> {
    const query = { ...period, format: 'json' } as const;
    const isLong = daysIn(period) > 92;
    const money = (amount: number): string => format.money(amount);
    const [now, before] = (await this.reportsService.summary(query)).items;
    const revenue = await this.reportsService.revenue({ ...query, interval: isLong ? 'month' : 'day' });
    const categories = await this.reportsService.byCategory(query);

    const tile = (
      name: 'revenue' | 'orders' | 'averageOrder' | 'newCustomers',
      show: (value: number) => string,
    ): Html => {
      const [value = 0, earlier = 0] = [now?.[name], before?.[name]];
      const percent = Math.abs(Math.round((value / earlier - 1) * 100));
      const change = earlier > 0 ? `${value >= earlier ? '↑' : '↓'} ${percent}% from ${show(earlier)}` : 'None before';
      return html`<div class="tile">
        ${muted(inWords(name))}<strong>${show(value)}</strong><small>${change}</small>
      </div>`;
    };
    const dates = new Intl.DateTimeFormat('en-GB', {
      timeZone: 'UTC',
      month: 'short',
      ...(isLong ? { year: 'numeric' } : { day: 'numeric' }),
    });
    const points = revenue.items.map((item) => ({ label: dates.format(new Date(item.period)), value: item.revenue }));
    const shares = categories.items
      .slice(0, 6)
      .map((item) => ({ label: item.category ?? 'No category', value: item.revenue }));
    const nothing = table([], [], NO_SALES);

    return html`<p class="muted">${period.from} to ${period.to}, compared with ${before?.from} to ${before?.to}.</p>
      <div class="tiles">
        ${tile('revenue', money)}${tile('orders', String)}${tile('averageOrder', money)}${tile('newCustomers', String)}
      </div>
      <div class="columns">
        ${card('Revenue', now?.orders ? columnChart('Revenue over time', points, money) : nothing)}
        ${card('Revenue by category', shares.length > 0 ? barChart(shares, money) : nothing)}
      </div>`;
  }

  async topProducts(visit: Visit, period: Period, limit: number): Promise<Html> {
    const { items } = await this.reportsService.topProducts({ ...period, format: 'json', limit });
    const list = table(
      items,
      [
        [
          'Product',
          ({ productId, name }) => (visit.may('products:read') ? link(`/admin/products/${productId}`, name) : name),
        ],
        ['Units', ({ units }) => units, 'number'],
        ['Revenue', ({ revenue }) => visit.format.money(revenue), 'number'],
      ],
      NO_SALES,
    );
    return card('Top products', list);
  }

  async topCustomers({ format }: Visit, period: Period, limit: number): Promise<Html> {
    const { items } = await this.reportsService.topCustomers({ ...period, format: 'json', limit });
    const list = table(
      items,
      [
        ['Customer', ({ email }) => email],
        ['Orders', ({ orders }) => orders, 'number'],
        ['Revenue', ({ revenue }) => format.money(revenue), 'number'],
      ],
      NO_SALES,
    );
    return card('Top customers', list);
  }
}
