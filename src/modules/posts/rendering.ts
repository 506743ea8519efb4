import { renderMarkdown } from '#core/common/markdown.js';
import { searchDocument } from '#core/common/search.js';
import type { Post } from './post.entity.js';

/** Computes a post's HTML and its search terms. */
export async function renderingOf({
  title,
  body,
  tags,
}: Pick<Post, 'title' | 'body' | 'tags'>): Promise<Pick<Post, 'bodyHtml' | 'search'>> {
  return { bodyHtml: await renderMarkdown(body), search: searchDocument([title, ...tags, body]) };
}
