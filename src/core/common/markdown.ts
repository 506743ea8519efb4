import { safeHtml } from './safe-html.js';

/** Markdown as HTML that is safe to put in a page. */
export async function renderMarkdown(text: string): Promise<string> {
  const { default: markdown } = await import('markdown-it');
  return safeHtml(markdown({ html: true }).render(text));
}
