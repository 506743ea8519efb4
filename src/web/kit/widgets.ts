import { type Content, type Html, html } from '#core/common/html.js';
import { MAX_COUNTED_ROWS, type Page } from '#core/database/paging/page.dto.js';
import { control } from './controls.js';
import type { Choice, Field } from './field.js';
import { counted, inWords } from './format.js';
import { PAGE_SIZE, type Visit } from './visit.js';

/** A column's heading, the cell of each row, and a style: `number` aligns it right. */
export type TableColumn<Row> = [heading: string, cell: (row: Row) => Content, style?: 'number' | 'nowrap' | 'select'];

const TONES: Record<string, string> = {
  good: 'paid completed active published succeeded verified on received won done',
  wait: 'pending draft queued running processing open starting warning low unverified unpaid requested not_sent',
  info: 'shipped partially_shipped approved admin editor',
  bad: 'failed error expired owed lost short',
};

/**
 * A status as a small label. Common ones, such as `active`, `pending` and `failed`, have a colour.
 *
 * @example badge(review.status)
 */
export function badge(word: string): Html {
  return labelledBadge(word, inWords(word));
}

/** In the colour of `word`, under other words. */
export function labelledBadge(word: string, label: string): Html {
  const tone = Object.keys(TONES).find((name) => TONES[name]?.split(' ').includes(word));
  return html`<span class="badge ${tone}">${label}</span>`;
}

/**
 * A link. `href` is escaped but its scheme is not checked, so do not pass a URL that a user wrote.
 *
 * @example link(`/admin/reviews/${id}`, title)
 */
export function link(href: string, text: Content): Html {
  return html`<a href="${href}">${text}</a>`;
}

/**
 * A link that looks like a button. A button that changes something is a form: see `Visit.form`.
 *
 * @example button('/admin/brands/new', 'New brand')
 */
export function button(href: string, text: string, style: 'primary' | 'quiet' = 'primary'): Html {
  return html`<a class="button ${style}" href="${href}">${text}</a>`;
}

/**
 * A box with an optional heading. A page's body is made of these.
 *
 * @example card('Reply', visit.form(replyForm))
 */
export function card(heading: string | undefined, ...body: Content[]): Html {
  return html`<section class="card">${heading && html`<h2>${heading}</h2>`}${body}</section>`;
}

/** A wide column and a narrow one, which stack on a phone. */
export function columns(wide: Content[], narrow: Content[]): Html {
  return html`<div class="columns">
    <div>${wide}</div>
    <div>${narrow}</div>
  </div>`;
}

/** A card of a form's `layout`. */
export function fieldCard(heading: string | undefined, ...controls: Content[]): Html {
  return card(heading, html`<div class="fields">${controls}</div>`);
}

/** Links to the views of one list. */
export function tabs(name: string, views: { label: string; url: string; isCurrent: boolean }[]): Html {
  return html`<nav class="tabs" aria-label="${name}">
    ${views.map(({ label, url, isCurrent }) => html`<a href="${url}" ${isCurrent && html`aria-current="true"`}>${label}</a>`)}
  </nav>`;
}

export function facts(pairs: ([string, Content] | false)[], style?: 'sums'): Html {
  return html`<dl class="facts ${style}">
    ${pairs.map(
      (pair) =>
        pair &&
        html`<div>
          <dt>${pair[0]}</dt>
          <dd>${pair[1]}</dd>
        </div>`,
    )}
  </dl>`;
}

export function paragraph(text: Content): Html {
  return html`<p>${text}</p>`;
}

export function muted(text: Content): Html {
  return html`<span class="muted">${text}</span>`;
}

/** Text that keeps its line breaks. */
export function prose(text: string): Html {
  return html`<span class="prose">${text}</span>`;
}

/**
 * A table of all `rows`, or `empty` if there are none. For a paged list, use `listing`.
 *
 * @example table(reviews, [['Text', ({ text }) => text], ['Stars', ({ stars }) => stars, 'number']], 'No reviews.')
 */
export function table<Row>(rows: Row[], tableColumns: TableColumn<Row>[], empty: Content = 'Nothing yet.'): Html {
  if (rows.length === 0) return html`<p class="empty">${empty}</p>`;
  return html`<table class="${tableColumns.length > 3 && 'stacks'}">
    <thead>
      <tr>
        ${tableColumns.map(([heading, , style]) => html`<th scope="col" class="${style}">${style === 'select' ? html`<span class="unseen">${heading}</span>` : heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (row) =>
          html`<tr>
            ${tableColumns.map(([heading, cell, style]) => html`<td data-label="${heading}" class="${style}"><div>${cell(row)}</div></td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

/**
 * One page of a list as a table, with its filters above and its pager below. `empty` is shown when there are no rows.
 *
 * @example
 * ```ts
 * const page = await this.reviewsService.list(visit.listQuery(ReviewQuery, ['q']));
 * listing(visit, page, [['Text', ({ text }) => text]], 'No reviews yet.', [{ name: 'q', label: 'Search for' }]);
 * ```
 */
export function listing<Row>(
  visit: Visit,
  page: Page<Row>,
  tableColumns: TableColumn<Row>[],
  empty: Content,
  filters: Field[] = [],
): Html {
  const isFiltered = [...filters.map(({ name }) => name), 'page', 'cursor'].some((name) => visit.param(name));
  const nothing = isFiltered
    ? html`${visit.text('Nothing matches.')} ${link(visit.request.path, visit.text('Show all'))}`
    : empty;
  const search = filters.length > 0 && (isFiltered || page.items.length > 0) && filterForm(visit, filters);
  return html`${search}${table(page.items, tableColumns, nothing)}${pager(visit, page)}`;
}

/** A form that puts `filters` into the page's address. */
export function filterForm(
  visit: Visit,
  filters: Field[],
  submit = 'Search',
  values: Record<string, string> = {},
): Html {
  const controls = filters.map((field) =>
    control(
      { ...field, blank: 'omit' },
      {
        id: `filter-${field.name}`,
        texts: [visit.param(field.name) ?? values[field.name] ?? ''],
        error: undefined,
        savedValue: undefined,
        focus: false,
      },
      visit.format,
    ),
  );
  return html`<form class="filters" role="search">${controls}<button class="quiet">${submit}</button></form>`;
}

/**
 * A filter for `listing`: a drop-down of `choices`, with "All" first.
 *
 * @example choiceFilter('status', ['pending', 'published'])
 */
export function choiceFilter(name: string, choices: readonly Choice[], label?: string): Field {
  return { name, label, kind: 'select', choices: [['', 'All'], ...choices] };
}

export const SEARCH: Field = { name: 'q', label: 'Search for' };

/** Links to pages by number up to MAX_COUNTED_ROWS, and by cursor beyond. */
function pager(visit: Visit, { nextCursor, total, totalCapped }: Page<unknown>): Html | false {
  const number = Number(visit.param('page') ?? 1);
  const numbered = total !== undefined && number * PAGE_SIZE < MAX_COUNTED_ROWS;
  const back =
    total === undefined
      ? button(visit.link({ cursor: undefined }), visit.text('First page'), 'quiet')
      : number > 1 && button(visit.link({ page: number - 1 }), visit.text('Previous'), 'quiet');
  const on =
    nextCursor !== null &&
    button(
      visit.link(numbered ? { page: number + 1 } : { page: undefined, cursor: nextCursor }),
      visit.text('Next'),
      'quiet',
    );
  const place = total !== undefined && `Page ${number}, of ${totalCapped ? 'more than ' : ''}${counted(total, 'row')}`;
  return Boolean(back || on) && html`<nav class="pager" aria-label="Pages">${muted(place)}${back}${on}</nav>`;
}

/** A part that site.js keeps fresh: at each event of a stream, or every second or so until `state` changes. */
export function live(source: { events: string } | { state: string } | false, body: Content): Html {
  if (!source) return html`<div id="live">${body}</div>`;
  return 'events' in source
    ? html`<div id="live" data-events="${source.events}">${body}</div>`
    : html`<div id="live" data-state="${source.state}">${body}</div>`;
}
