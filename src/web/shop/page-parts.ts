import { truncate } from '#core/common/fold.js';
import type { PageRedirect } from '#web/kit/page.js';
import type { Visit } from '#web/kit/visit.js';

export interface Link {
  label: string;
  url: string;
}

/** A 301 to `path`, unless the page was asked for under that. An old slug or an id leads there. */
export function movedTo(visit: Visit, path: string): PageRedirect | undefined {
  const asked = visit.request.path;
  if (decodeURIComponent(asked) === decodeURIComponent(path)) return undefined;
  return { to: path + visit.url.slice(asked.length), permanent: true };
}

/** About as much as a search engine shows. */
export function summaryOf(text: string, length = 160): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length <= length ? line : `${truncate(line, length).replace(/ \S*$/, '')}…`;
}

export function breadcrumbData(links: Link[], publicUrl: string): object {
  return {
    '@context': 'https://schema.org',
    '@type': 'BreadcrumbList',
    itemListElement: links.map(({ label, url }, index) => ({
      '@type': 'ListItem',
      position: index + 1,
      name: label,
      item: publicUrl + url,
    })),
  };
}
