import { Injectable, StreamableFile } from '@nestjs/common';
import { countryName } from '#core/common/address.js';
import { html } from '#core/common/html.js';
import { asCsv } from '#modules/reports/report-format.js';
import { ReportQuery } from '#modules/reports/reports.dto.js';
import { ReportsService } from '#modules/reports/reports.service.js';
import { TAX_COLUMNS } from '#modules/reports/tax/tax-totals.js';
import { inWords } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, muted, paragraph, table } from '#web/kit/widgets.js';
import { periodPicker } from './period.js';

const PERIOD = ['from', 'to'];

@Injectable()
export class TaxReportPages {
  constructor(private readonly reportsService: ReportsService) {}

  @WebPage('/admin/tax-report', 'reports:read', { menu: ['Reports', 'Tax report', 20] })
  async show(visit: Visit): Promise<View> {
    const query = visit.query(ReportQuery, PERIOD);
    const { items } = await this.reportsService.tax(query);
    const list = table(
      items,
      [
        ['Place', ({ country, region }) => [countryName(country), region].filter(Boolean).join(', ')],
        ['Rate', ({ rate, exemption }) => (exemption ? inWords(exemption) : `${rate}%`)],
        ['Net', ({ net }) => visit.format.money(net), 'number'],
        ['Tax', ({ tax }) => visit.format.money(tax), 'number'],
      ],
      'No sales in this period.',
    );
    const rule = paragraph(
      muted('A sale counts on the day that it was paid, and a refund on the day that it was made.'),
    );
    const actions = button(visit.url.replace(/^[^?]*/, '/admin/tax-report.csv'), 'Export as CSV', 'quiet');
    return {
      title: 'Tax report',
      actions,
      body: html`${periodPicker(visit, { from: query.from, to: query.to })}${card(undefined, rule, list)}`,
    };
  }

  @WebPage('/admin/tax-report.csv', 'reports:read')
  async export(visit: Visit): Promise<StreamableFile> {
    return asCsv(await this.reportsService.tax(visit.query(ReportQuery, PERIOD)), TAX_COLUMNS);
  }
}
