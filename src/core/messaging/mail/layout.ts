/** A label and its value. A row of `sum` stands below the items, and that of `total` stands out. */
export type Row = [label: string, value: string, style?: 'sum' | 'total'];

/** A paragraph, a link that stands alone, or a table. The first link becomes the mail's button. */
export type Block = string | { label: string; url: string } | Row[];

/** A mail, written once for its text and its HTML part. Keep users' text out of the subject. */
export interface MailContent {
  subject: string;
  blocks: Block[];
  /** The language that it is written in. By default `en`. */
  language?: string;
  /** The theme's `mails/NAME.liquid` writes the HTML part if there is one, and else `mails/default.liquid`. */
  template?: string;
  /** More values for that template. */
  data?: object;
  /** Where answers go. By default to the store's `email`. */
  replyTo?: string;
  attachments?: { name: string; type: string; bytes: Buffer }[];
}

export function asText({ blocks }: MailContent, sender: string): string {
  const paragraphs = blocks.map((block) => {
    if (typeof block === 'string') return block;
    if (!Array.isArray(block)) return `${block.label}:\n${block.url}`;
    return block.map(([label, value]) => `${label}: ${value}`).join('\n');
  });
  return `${[...paragraphs, sender].join('\n\n')}\n`;
}

/** What a template of the theme gets. */
export function templateData({ subject, blocks, language = 'en', data }: MailContent): object {
  const button = blocks.find((block) => typeof block !== 'string' && !Array.isArray(block));
  const shown = blocks.map((block) => {
    if (Array.isArray(block))
      return { type: 'table', rows: block.map(([label, value, style]) => ({ label, value, style })) };
    if (typeof block !== 'string') return { type: block === button ? 'button' : 'link', ...block };
    const [first = '', ...rest] = block.split('\n');
    const hasHeading = rest.length > 0 && first.endsWith(':');
    return hasHeading
      ? { type: 'text', heading: first.slice(0, -1).trim(), lines: rest }
      : { type: 'text', lines: [first, ...rest] };
  });
  return { ...data, subject, language, blocks: shown };
}
