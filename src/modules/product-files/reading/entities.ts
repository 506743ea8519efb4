import { safeHtml } from '#core/common/safe-html.js';

const MARKUP: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"' };

/** "Salt &amp; pepper" as it reads. The sanitizer knows every entity, and leaves only those of markup. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(#\d{1,7}|#x[\da-f]{1,6}|[a-z]\w{1,31});/gi,
    (entity) => MARKUP[entity] ?? safeHtml(entity).replace(/&(amp|lt|gt|quot);/, (left) => MARKUP[left] ?? left),
  );
}
