import { safeHtml } from '#core/common/safe-html.js';
import { searchDocument } from '#core/common/search.js';
import type { Post } from './post.entity.js';

/** Computes a post's HTML and its search terms. */
export async function renderingOf({
  title,
  body,
  tags,
}: Pick<Post, 'title' | 'body' | 'tags'>): Promise<Pick<Post, 'bodyHtml' | 'search'>> {
  const { default: markdown } = await import('markdown-it');
  return { bodyHtml: safeHtml(markdown({ html: true }).render(body)), search: searchDocument([title, ...tags, body]) };
}
