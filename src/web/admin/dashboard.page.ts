import { PassThrough } from 'node:stream';
import { Injectable, type OnModuleDestroy, StreamableFile } from '@nestjs/common';
import { html, type Html } from '#core/common/html.js';
import { Broadcast } from '#core/messaging/events/broadcast.js';
import { ProductQuery } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { mayChangeRights } from '#modules/live/announcer.service.js';
import { NOTICES } from '#modules/live/notice.js';
import { ReportsService } from '#modules/reports/reports.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, link, live, paragraph, table } from '#web/kit/widgets.js';
import { type Queue, ToDoCard } from './orders/to-do.card.js';
import { periodOf } from './reports/period.js';
import { MAX_LOW_STOCK } from './reports/report.pages.js';
import { SalesFigures } from './reports/sales-figures.js';
import { SetupPage } from './settings/setup.page.js';

@Injectable()
export class DashboardPage implements OnModuleDestroy {
  private readonly streams = new Set<PassThrough>();

  constructor(
    private readonly reportsService: ReportsService,
    private readonly toDoCard: ToDoCard,
    private readonly productsService: ProductsService,
    private readonly salesFigures: SalesFigures,
    private readonly setupPage: SetupPage,
    private readonly broadcast: Broadcast,
  ) {}

  @WebPage('/admin', 'staff', { menu: ['Store', 'Dashboard', 10] })
  async show(visit: Visit): Promise<View> {
    const mayReport = visit.may('reports:read');
    const [steps, warnings] = visit.may('store:write') ? await this.setupPage.forDashboard(visit) : [];
    const cards = [
      steps,
      visit.may('orders:read') && (await this.toDoCard.render(visit, mayReport ? [await this.lowStock(visit)] : [])),
      warnings,
      mayReport && (await this.salesFigures.overview(visit, periodOf(visit))),
      !mayReport && visit.may('products:read') && (await this.catalogue(visit)),
    ];
    const actions = [
      mayReport && button('/admin/reports', 'Reports', 'quiet'),
      visit.may('orders:write') && button('/admin/orders/new', 'New order', 'quiet'),
      visit.may('products:write') && button('/admin/products/new', 'New product'),
    ];
    const body = cards.some(Boolean) ? html`${cards}` : card(undefined, paragraph('Choose a page from the menu.'));
    return { title: 'Dashboard', actions: html`${actions}`, body: live({ events: '/admin/changes' }, body) };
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

  private async lowStock(visit: Visit): Promise<Queue> {
    const { items } = await this.reportsService.lowStock({ ...periodOf(visit), format: 'json', limit: MAX_LOW_STOCK });
    return ['Low on stock', 'low-stock', { total: items.length, totalCapped: items.length === MAX_LOW_STOCK }];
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
