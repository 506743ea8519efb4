import { type Html, html } from '#core/common/html.js';

export interface Point {
  label: string;
  value: number;
}

/** Columns over time. The drawing stretches, so its labels stand outside it. */
export function columnChart(name: string, points: Point[], show: (value: number) => string): Html {
  const top = roundedUp(Math.max(...points.map(({ value }) => value), 1));
  const bars = points.map(({ label, value }, index) => {
    const height = (value / top) * 100;
    return html`<rect x="${index + 0.15}" y="${100 - height}" width="0.7" height="${height}"
      ><title>${label}: ${show(value)}</title></rect
    >`;
  });
  const best = points.toSorted((a, b) => b.value - a.value)[0];
  return html`<figure class="chart">
    <div class="scale" aria-hidden="true">
      ${[top, Math.round(top / 2), 0].map((value) => html`<span>${show(value)}</span>`)}
    </div>
    <svg
      viewBox="0 0 ${points.length} 100"
      preserveAspectRatio="none"
      role="img"
      aria-label="${name}. Highest: ${best?.label}, ${show(best?.value ?? 0)}."
    >
      <path d="M0 0H${points.length}M0 50H${points.length}M0 100H${points.length}" />
      ${bars}
    </svg>
    <figcaption>
      ${[0, points.length >> 1, -1].map((index) => html`<span>${points.at(index)?.label}</span>`)}
    </figcaption>
  </figure>`;
}

export function barChart(points: Point[], show: (value: number) => string): Html {
  const top = Math.max(...points.map(({ value }) => value), 1);
  return html`<ul class="bars">
    ${points.map(
      ({ label, value }) =>
        html`<li>
          <span>${label}</span><span>${show(value)}</span
          ><svg aria-hidden="true"><rect width="${(value / top) * 100}%" height="100%" rx="4" /></svg>
        </li>`,
    )}
  </ul>`;
}

function roundedUp(value: number): number {
  const step = 10 ** Math.floor(Math.log10(value));
  return Math.ceil(value / step) * step;
}
