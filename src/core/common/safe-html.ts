import { createRequire } from 'node:module';
import type sanitizeHtml from 'sanitize-html';

let sanitize: typeof sanitizeHtml | undefined;

/** Keeps formatting, tables, links and images; drops scripts, other styles, frames, forms and handlers. */
export function safeHtml(markup: string): string {
  sanitize ??= createRequire(import.meta.url)('sanitize-html') as typeof sanitizeHtml;
  const options = {
    allowedTags: [...sanitize.defaults.allowedTags, 'img', 'del', 'ins'],
    allowedAttributes: {
      a: ['href', 'title'],
      img: ['src', 'alt', 'title'],
      ol: ['start'],
      td: ['colspan', 'rowspan', 'style'],
      th: ['colspan', 'rowspan', 'style'],
    },
    // What Markdown writes for a column's alignment and a code block's language.
    allowedStyles: { '*': { 'text-align': [/^(left|center|right)$/] } },
    allowedClasses: { code: ['language-*'] },
    allowedSchemes: ['http', 'https', 'mailto', 'tel'],
  };
  return sanitize(markup, options);
}

/** The words of sanitized HTML on one line, as for a search engine's snippet. */
export function plainText(markup: string): string {
  return markup
    .replace(/<\/?(a|b|i|u|em|strong|span|code|small|su[bp])\b[^>]*>/g, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&(lt|gt|quot|amp);/g, (_, name: keyof typeof SIGNS) => SIGNS[name])
    .replace(/\s+/g, ' ')
    .trim();
}

/** The only entities that the sanitizer writes. */
const SIGNS = { lt: '<', gt: '>', quot: '"', amp: '&' };

export function looksLikeHtml(text: string): boolean {
  return /<[a-z/!?]|&(#\d+|#x[\da-f]+|[a-z]\w+);/i.test(text);
}
