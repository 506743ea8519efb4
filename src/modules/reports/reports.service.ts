import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import type * as dto from './reports.dto.js';
import { ReportsRepository, type Scope } from './reports.repository.js';
import { TaxReportDto } from './tax/tax-report.dto.js';
import { TaxReportRepository } from './tax/tax-report.repository.js';
import { joinRegions } from './tax/tax-totals.js';

const DAY = 86_400_000;
const MAX_PERIODS = 20_000;

const addDays = (date: string, days: number): string =>
  new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
const daysIn = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY + 1;

@Injectable()
export class ReportsService {
  constructor(
    private readonly reportsRepository: ReportsRepository,
    private readonly taxReportRepository: TaxReportRepository,
    private readonly settings: Settings,
  ) {}

  /** An end that is left out is the day of the first or the last sale. */
  async revenue(query: dto.RevenueQuery): Promise<dto.RevenueReportDto> {
    const scope = this.scopeOf(query);
    const sold = scope.from && scope.to ? undefined : await this.reportsRepository.span(scope);
    const { from = sold?.from, to = sold?.to } = scope;
    if (!from || !to) return this.report([]);
    if (daysIn(from, to) / (query.interval === 'day' ? 1 : 30) > MAX_PERIODS) {
      throw invalid(fault('from', 'out_of_range', `must be at most ${MAX_PERIODS} periods before to`));
    }
    return this.report(await this.reportsRepository.revenue({ ...scope, from, to }, query.interval));
  }

  async byCategory(query: dto.ReportQuery): Promise<dto.CategoryReportDto> {
    return this.report(await this.reportsRepository.byCategory(this.scopeOf(query)));
  }

  async topCustomers(query: dto.TopQuery): Promise<dto.TopCustomersReportDto> {
    return this.report(await this.reportsRepository.topCustomers(this.scopeOf(query), query.limit));
  }

  async topProducts(query: dto.TopQuery): Promise<dto.TopProductsReportDto> {
    return this.report(await this.reportsRepository.topProducts(this.scopeOf(query), query.limit));
  }

  async lowStock(query: dto.LowStockQuery): Promise<dto.LowStockReportDto> {
    const { threshold = this.settings.store.lowStockThreshold, limit } = query;
    return this.report(await this.reportsRepository.lowStock(this.scopeOf(query), threshold, limit));
  }

  async tax(query: dto.ReportQuery): Promise<TaxReportDto> {
    return this.report(joinRegions(await this.taxReportRepository.totals(this.scopeOf(query))));
  }

  async summary(query: dto.ReportQuery): Promise<dto.SummaryReportDto> {
    const today = new Date().toLocaleDateString('sv', { timeZone: this.scopeOf(query).timeZone });
    const { to = today, from = addDays(to, -29) } = query;
    const scope = this.scopeOf({ ...query, from, to });
    if (daysIn(from, to) > MAX_PERIODS)
      throw invalid(fault('from', 'out_of_range', `must be at most ${MAX_PERIODS} days before to`));

    const items: dto.PeriodSummaryDto[] = [];
    const before = { from: addDays(from, -daysIn(from, to)), to: addDays(from, -1) };
    for (const period of [
      { period: 'current', from, to },
      { period: 'previous', ...before },
    ] as const) {
      for (const figures of await this.reportsRepository.summary({ ...scope, ...period }))
        items.push({ ...period, ...figures });
    }
    return this.report(items);
  }

  private scopeOf({ from, to, timeZone = this.settings.store.timeZone }: dto.ReportQuery): Scope {
    if (from && to && from > to) throw invalid(fault('from', 'out_of_range', 'must not be after to'));
    return { from, to, timeZone };
  }

  private report<Item>(items: Item[]): dto.Report<Item> {
    return { currency: this.settings.store.currency, items };
  }
}
