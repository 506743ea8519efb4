// The choice of a report's first and last day.
import { type Html, html } from '#core/common/html.js';
import { ReportQuery } from '#modules/reports/reports.dto.js';
import type { Visit } from '#web/kit/visit.js';
import { filterForm, tabs } from '#web/kit/widgets.js';

export interface Period {
  from: string;
  to: string;
}

const DAY = 86_400_000;
const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);
const todayOf = ({ format }: Visit): string => format.typedTime(new Date()).slice(0, 10);

export function lastDays(to: string, count: number): Period {
  return { from: dayOf(Date.parse(to) - (count - 1) * DAY), to };
}

export function daysIn({ from, to }: Period): number {
  return (Date.parse(to) - Date.parse(from)) / DAY + 1;
}

/** The period in the page's address. By default the last 30 days. */
export function periodOf(visit: Visit): Period {
  const { to = todayOf(visit), from = lastDays(to, 30).from } = visit.query(ReportQuery, ['from', 'to']);
  return { from, to };
}

/** Links to the usual periods, and a form for any other. */
export function periodPicker(visit: Visit, shown: Partial<Period>): Html {
  const today = todayOf(visit);
  const [year, month] = [Number(today.slice(0, 4)), Number(today.slice(5, 7)) - 1];
  const months = (first: number, count: number): Period => ({
    from: dayOf(Date.UTC(year, first, 1)),
    to: dayOf(Date.UTC(year, first + count, 0)),
  });
  const quarter = month - (month % 3);
  const usual: Record<string, Period> = {
    'Last 30 days': lastDays(today, 30),
    'Last month': months(month - 1, 1),
    'This quarter': { ...months(quarter, 3), to: today },
    'Last quarter': months(quarter - 3, 3),
    'Last 12 months': lastDays(today, 365),
  };
  const links = Object.entries(usual).map(([label, { from, to }]) => ({
    label,
    url: visit.link({ from, to }),
    isCurrent: from === shown.from && to === shown.to,
  }));
  const fields = ['from', 'to'].map((name) => ({ name, kind: 'date' as const }));
  return html`<div class="period">${tabs('Periods', links)}${filterForm(visit, fields, 'Show', { ...shown })}</div>`;
}
