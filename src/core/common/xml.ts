import { type Html, html } from './html.js';

/** A template whose values are escaped. XML escapes as HTML does. */
export const xml = html;

/** The text to send, without the characters that XML has no way to write, not even escaped. */
export function xmlText({ markup }: Html): string {
  return markup.replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, '');
}
