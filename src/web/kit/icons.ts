import { type Html, html } from '#core/common/html.js';

/** Outlines on a grid of 16 by 16, by the name of a menu's group. */
const PATHS: Record<string, string | undefined> = {
  Store: 'M2 7.5 8 2l6 5.5V14H2zM6.5 14v-4h3v4',
  Catalogue: 'M2 5l6-3 6 3v6l-6 3-6-3zM2 5l6 3 6-3M8 8v6',
  Customers:
    'M6 7.5a2.5 2.5 0 1 0 0-5 2.5 2.5 0 0 0 0 5M1.5 14a4.5 4.5 0 0 1 9 0M11 3a2.4 2.4 0 0 1 0 4.3M12.5 10.2a4.5 4.5 0 0 1 2 3.8',
  Pricing: 'M2 2h5.5L14 8.5 8.5 14 2 7.5zM5 5h.01',
  'Online shop': 'M3 5h10l.5 9h-11zM5.5 7V4.5a2.5 2.5 0 0 1 5 0V7',
  Reports: 'M2 14h12M4 11V8M8 11V3M12 11V6',
  System: 'M2 4h12M2 8h12M2 12h12M5 2.5v3M11 6.5v3M7 10.5v3',
  You: 'M8 8a3 3 0 1 0 0-6 3 3 0 0 0 0 6M3 14.5a5 4.5 0 0 1 10 0',
};
const OTHER = 'M2 2h5v5H2zM9 2h5v5H9zM2 9h5v5H2zM9 9h5v5H9z';

export function groupIcon(group: string): Html {
  return html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d="${PATHS[group] ?? OTHER}" /></svg>`;
}
