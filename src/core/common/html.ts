/** Markup that is safe to send. Only the `html` tag makes it. */
export class Html {
  constructor(readonly markup: string) {}
}

/** `false`, `null` and `undefined` stand for nothing, so that `${condition && …}` works. */
export type Content = Html | string | number | false | null | undefined | Content[];

/**
 * A template whose values are escaped, unless they are templates themselves. Put attribute values in quotes.
 *
 * @example html`<p title="${review.author}">${review.text}</p>`
 */
export function html(strings: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(strings.reduce((markup, part, index) => markup + render(values[index - 1]) + part));
}

function render(value: Content): string {
  if (value instanceof Html) return value.markup;
  if (Array.isArray(value)) return value.map(render).join('');
  return value === false ? '' : escapeText(String(value ?? ''));
}

export function escapeText(text: string): string {
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (sign) => ENTITIES[sign] ?? sign) : text;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
