import { Injectable } from '@nestjs/common';
import type { Html } from '#core/common/html.js';
import { FailedJobQuery } from '#core/messaging/jobs/jobs.dto.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { type AuditEntryDto, AuditQuery } from '#modules/audit/audit.dto.js';
import { AuditService } from '#modules/audit/audit.service.js';
import { AUDITED_EVENTS } from '#modules/audit/audited-events.js';
import { UsersService } from '#modules/users/users.service.js';
import type { Choice } from '#web/kit/field.js';
import { type Format, inWords } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, choiceFilter, link, listing, muted, paragraph } from '#web/kit/widgets.js';

const AMOUNTS = ['price', 'compareAtPrice', 'amount', 'amountOff', 'minSubtotal', 'freeAbove'];

/** The back-office path of an audit entry's target, by the first part of its action. */
const PLACES: Record<string, string | undefined> = {
  user: 'users',
  sign_in: 'users',
  second_factor: 'users',
  provider: 'users',
  product: 'products',
  variant: 'variants',
  stock: 'variants',
  order: 'orders',
  discount: 'discounts',
  tax_rate: 'tax-rates',
  shipping_method: 'shipping-methods',
};

/** The pages for failed jobs and the audit log. */
@Injectable()
export class LogPages {
  constructor(
    private readonly jobs: Jobs,
    private readonly auditService: AuditService,
    private readonly usersService: UsersService,
  ) {}

  @WebPage('/admin/jobs', 'jobs:write', { menu: ['System', 'Failed jobs', 30] })
  async failedJobs(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.jobs.listFailed(visit.listQuery(FailedJobQuery)),
      [
        ['Job', (job) => job.name, 'nowrap'],
        ['Why it failed', (job) => job.error],
        ['Tries', (job) => job.attempts, 'number'],
        ['Next try', (job) => (job.nextTryAt ? visit.format.time(job.nextTryAt) : 'Given up'), 'nowrap'],
        [
          'Action',
          ({ id }) =>
            visit.form({
              name: `retry-${id}`,
              submit: 'Retry now',
              quiet: true,
              run: () => this.jobs.retry(id).then(() => 'The job is tried again.'),
            }),
          'number',
        ],
      ],
      'No job has failed, so there is nothing to do. A mail that cannot be sent would show here.',
    );
    return { title: 'Failed jobs', body: card(undefined, list) };
  }

  @WebPage('/admin/audit-log', 'audit:read', { menu: ['System', 'Audit log', 40] })
  async auditLog(visit: Visit): Promise<View> {
    const page = await this.auditService.list(
      visit.listQuery(AuditQuery, ['action', 'actorId', 'targetId', 'requestId']),
    );
    const names = await this.usersService.namesOf(page.items.flatMap(({ actorId }) => actorId ?? []));
    const actions = AUDITED_EVENTS.map(({ type }) => type)
      .sort()
      .map((type): Choice => [type, wordsOf(type)]);
    const list = listing(
      visit,
      page,
      [
        ['What', subjectOf, 'nowrap'],
        [
          'Who',
          ({ actorId }) =>
            actorId ? link(`/admin/audit-log?actorId=${actorId}`, names.get(actorId)) : muted('Not signed in'),
        ],
        ['Changes', (entry) => describe(entry, visit.format).map(paragraph)],
        ['When', ({ at }) => visit.format.time(at), 'nowrap'],
        ['History', ({ targetId }) => targetId && link(`/admin/audit-log?targetId=${targetId}`, 'History'), 'nowrap'],
      ],
      'Nothing yet. Changes to prices, stock, orders and users show here.',
      [
        choiceFilter('action', actions),
        { name: 'targetId', kind: 'hidden' },
        { name: 'actorId', kind: 'hidden' },
        { name: 'requestId', label: 'Request id' },
      ],
    );
    return { title: 'Audit log', body: card(undefined, list) };
  }
}

const wordsOf = (action: string): string => inWords(action.replace('.', ' '));

function subjectOf({ action, targetId }: AuditEntryDto): Html | string {
  const place = /deleted|imported/.test(action) ? undefined : PLACES[action.split('.')[0] ?? ''];
  return place && targetId ? link(`/admin/${place}/${targetId}`, wordsOf(action)) : wordsOf(action);
}

function describe({ changes, details }: AuditEntryDto, format: Format): string[] {
  const show = (name: string, value: unknown): string => {
    if (typeof value === 'number' && AMOUNTS.includes(name)) return format.money(value);
    if (Array.isArray(value))
      return value.some((item) => typeof item === 'object') ? String(value.length) : value.join(', ') || 'none';
    return typeof value === 'string' ? value : value === null ? 'none' : JSON.stringify(value);
  };
  return [
    ...Object.entries(changes)
      .filter(([, { from, to }]) => from !== to)
      .map(
        ([name, { from, to }]) => `${inWords(name)}: ${from === null ? '' : `${show(name, from)} → `}${show(name, to)}`,
      ),
    ...Object.entries(details).map(([name, value]) => `${inWords(name)}: ${show(name, value)}`),
  ];
}
