import { html, type Html } from '#core/common/html.js';

/** A paragraph, a link that stands alone, or a table of labels and values. */
export type Block = string | { label: string; url: string } | [string, string][];

/** A mail, written once for its text and its HTML part. Keep users' text out of the subject. */
export interface MailContent {
  subject: string;
  blocks: Block[];
  /** The language that it is written in. By default `en`. */
  language?: string;
  attachments?: { name: string; type: string; bytes: Buffer }[];
}

export function asText({ blocks }: MailContent, sender: string): string {
  const paragraphs = blocks.map((block) => {
    if (typeof block === 'string') return block;
    return Array.isArray(block) ? block.map((row) => row.join(': ')).join('\n') : `${block.label}:\n${block.url}`;
  });
  return `${[...paragraphs, sender].join('\n\n')}\n`;
}

export function asHtml({ subject, blocks, language = 'en' }: MailContent, sender: string): string {
  return html`<!doctype html>
    <html lang="${language}">
      <head>
        <title>${subject}</title>
      </head>
      <body style="font-family: sans-serif; max-width: 36em">
        ${[...blocks, sender].map(blockHtml)}
      </body>
    </html>`.markup;
}

function blockHtml(block: Block): Html {
  if (typeof block === 'string')
    return html`<p>${block.split('\n').map((line, index) => [index ? html`<br />` : '', line])}</p>`;
  if (!Array.isArray(block)) return html`<p><a href="${block.url}">${block.label}</a></p>`;
  const rows = block.map(
    ([label, value]) =>
      html`<tr>
        <td>${label}</td>
        <td align="right">${value}</td>
      </tr>`,
  );
  return html`<table width="100%">
    ${rows}
  </table>`;
}
