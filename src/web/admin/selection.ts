// Ticking rows of a list, to act on them together. The ticks travel in the address of the action's page, as `row-ID`.
import { ValidationFailed } from '#core/common/common.errors.js';
import { type Html, html } from '#core/common/html.js';
import { UUID } from '#core/common/slug.js';
import type { View } from '#web/kit/page.js';
import type { Visit } from '#web/kit/visit.js';
import type { TableColumn } from '#web/kit/widgets.js';

const MAX_SELECTED = 100;

export function selectColumn<Row extends { id: string }>(nameOf: (row: Row) => string): TableColumn<Row> {
  const box = (row: Row): Html =>
    html`<input type="checkbox" name="row-${row.id}" form="selection" aria-label="Select ${nameOf(row)}" />`;
  return ['Select', box, 'select'];
}

export function selectionBar(actions: ([label: string, path: string] | false)[]): Html {
  return html`<form id="selection" class="selection">
    <span class="muted">With the ticked rows:</span>
    ${actions.map((action) => action && html`<button class="quiet" formaction="${action[1]}">${action[0]}</button>`)}
  </form>`;
}

/** Empty if no row was ticked. */
export function selectedIds(visit: Visit): string[] {
  const names = Object.keys(visit.request.query).filter((name) => name.startsWith('row-'));
  const ids = [...new Set(names.map((name) => name.slice('row-'.length).toLowerCase()))];
  if (ids.length > MAX_SELECTED || !ids.every((id) => UUID.test(id)))
    throw new ValidationFailed(`Tick up to ${MAX_SELECTED} rows in the list.`);
  return ids;
}

export function noneTicked(back: [list: string, path: string]): View {
  const body = html`<p class="notice wait">Tick the ${back[0].toLowerCase()} first.</p>`;
  return { title: 'Nothing is ticked', back, body };
}
