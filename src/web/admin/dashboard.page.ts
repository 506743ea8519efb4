import { PassThrough } from 'node:stream';
import { Injectable, type OnModuleDestroy, StreamableFile } from '@nestjs/common';
import { html, type Html } from '#core/common/html.js';
import { Broadcast } from '#core/messaging/events/broadcast.js';
import { ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { mayChangeRights } from '#modules/live/announcer.service.js';
import { NOTICES } from '#modules/live/notice.js';
import { ReportsService } from '#modules/reports/reports.service.js';
import { barChart, columnChart } from '#web/kit/charts.js';
import { inWords } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, columns, link, live, muted, paragraph, table } from '#web/kit/widgets.js';
import { ToDoCard } from './orders/to-do.card.js';

const RANGES = { '30 days': 30, '90 days': 90, '12 months': 365 };
const DAY = 86_400_000;

@Injectable()
export class DashboardPage implements OnModuleDestroy {
  private readonly streams = new Set<PassThrough>();

  constructor(
    private readonly reportsService: ReportsService,
    private readonly toDoCard: ToDoCard,
    private readonly productsService: ProductsService,
    private readonly broadcast: Broadcast,
  ) {}

  @WebPage('/admin', 'staff', { menu: ['Store', 'Dashboard', 10] })
  async show(visit: Visit): Promise<View> {
    const events = '/admin/changes';
    if (!visit.may('reports:read')) {
      const actions = [
        visit.may('products:import') && button('/admin/imports', 'Import a file', 'quiet'),
        visit.may('products:write') && button('/admin/products/new', 'New product'),
      ];
      const cards = [
        visit.may('orders:read') && (await this.toDoCard.render(visit)),
        visit.may('products:read') && (await this.catalogue(visit)),
      ];
      const body = cards.some(Boolean) ? html`${cards}` : card(undefined, paragraph('Choose a page from the menu.'));
      return { title: 'Dashboard', actions: html`${actions}`, body: live({ events }, body) };
    }
    const days = Object.values(RANGES).find((count) => String(count) === visit.param('days')) ?? 30;
    const ranges = Object.entries(RANGES).map(
      ([label, count]) =>
        html`<a class="button quiet" href="/admin?days=${count}" ${count === days && html`aria-current="true"`}
          >${label}</a
        >`,
    );
    return { title: 'Dashboard', actions: html`${ranges}`, body: live({ events }, await this.reports(visit, days)) };
  }

  /** Server-sent events that say only that something changed. The page then asks for itself again, with its own rights. */
  @WebPage('/admin/changes', 'staff')
  async changes({ user }: Visit): Promise<StreamableFile> {
    const stream = new PassThrough({ highWaterMark: 64 });
    const sendChanged = (): boolean =>
      stream.writable && !stream.writableNeedDrain && stream.write('data: changed\n\n');
    const unsubscribe = await this.broadcast.listen(NOTICES, {
      // Ending it has the visitor's rights checked anew.
      onMessage: (notice) => (mayChangeRights(notice, user) ? stream.end() : sendChanged()),
      onDisconnect: () => stream.end(),
    });
    // The browser connects again by itself, and its sign-in is checked anew.
    const limit = setTimeout(() => stream.end(), 50_000);
    this.streams.add(
      stream.once('close', () => {
        unsubscribe();
        clearTimeout(limit);
        this.streams.delete(stream);
      }),
    );
    sendChanged();
    return new StreamableFile(stream, { type: 'text/event-stream' });
  }

  onModuleDestroy(): void {
    for (const stream of this.streams) stream.end();
  }

  private async reports(visit: Visit, days: number): Promise<Html> {
    const { format } = visit;
    const money = (amount: number): string => format.money(amount);
    const to = format.typedTime(new Date()).slice(0, 10);
    const period = {
      from: new Date(Date.parse(to) - (days - 1) * DAY).toISOString().slice(0, 10),
      to,
      format: 'json',
    } as const;
    const [now, before] = (await this.reportsService.summary(period)).items;
    const revenue = await this.reportsService.revenue({ ...period, interval: days > 90 ? 'month' : 'day' });
    const categories = await this.reportsService.byCategory(period);
    const top = await this.reportsService.topProducts({ ...period, limit: 5 });
    const low = await this.reportsService.lowStock({ ...period, limit: 5 });

    const tile = (
      name: 'revenue' | 'orders' | 'averageOrder' | 'newCustomers',
      show: (value: number) => string,
    ): Html => {
      const [value = 0, earlier = 0] = [now?.[name], before?.[name]];
      const change =
        earlier > 0
          ? `${value >= earlier ? '↑' : '↓'} ${Math.abs(Math.round((value / earlier - 1) * 100))}% on the period before`
          : 'None in the period before';
      return html`<div class="tile">
        ${muted(inWords(name))}<strong>${show(value)}</strong><small>${change}</small>
      </div>`;
    };
    const dates = new Intl.DateTimeFormat('en-GB', {
      timeZone: 'UTC',
      month: 'short',
      ...(days > 90 ? { year: 'numeric' } : { day: 'numeric' }),
    });
    const points = revenue.items.map((item) => ({ label: dates.format(new Date(item.period)), value: item.revenue }));
    const shares = categories.items
      .slice(0, 6)
      .map((item) => ({ label: item.category ?? 'No category', value: item.revenue }));
    const noSales = 'No sales in this period. Paid orders show here.';

    return html`<div class="tiles">
        ${tile('revenue', money)}${tile('orders', String)}${tile('averageOrder', money)}${tile('newCustomers', String)}
      </div>
      <div class="columns">
        ${card('Revenue', now?.orders ? columnChart('Revenue over time', points, money) : table([], [], noSales))}${card('Revenue by category', shares.length > 0 ? barChart(shares, money) : table([], [], noSales))}
      </div>
      ${columns(
        [visit.may('orders:read') && (await this.toDoCard.render(visit))],
        [
          card(
            'Top products',
            table(
              top.items,
              [
                ['Product', (one) => link(`/admin/products/${one.productId}`, one.name)],
                ['Revenue', (one) => money(one.revenue), 'number'],
              ],
              noSales,
            ),
          ),
          card(
            'Low stock',
            table(
              low.items,
              [
                ['Product', (one) => html`${link(`/admin/variants/${one.variantId}`, one.name)} ${muted(one.sku)}`],
                ['Left', (one) => one.stock, 'number'],
              ],
              'Nothing is running low.',
            ),
          ),
        ],
      )}`;
  }

  private async catalogue({ user }: Visit): Promise<Html> {
    const of = async (query: Partial<ProductQuery>, empty: string): Promise<Html> => {
      const { items } = await this.productsService.list(user, { ...new ProductQuery(), limit: 10, ...query });
      return table(items, [['Product', (one) => link(`/admin/products/${one.id}`, one.name)]], empty);
    };
    return html`<div class="pair">
      ${card('Sold out', await of({ inStock: false }, 'Every product on sale is in stock.'))}${card('Drafts', await of({ status: 'draft' }, 'No drafts. A new product starts as one.'))}
    </div>`;
  }
}
