import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { centralCodePageOf } from './latin-code-pages.js';
import { UnreadableFile } from './table.js';

const OTHER_FILES: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'an old Excel workbook, or one with a password'],
  [/^%PDF/, 'a PDF'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8|RIFF)/, 'an image'],
];

/** A text file's characters, and the encoding that they were read in. */
export function decodeText(bytes: Buffer, chosen?: string): { text: string; encoding: string } {
  const kind = OTHER_FILES.find(([start]) => start.test(bytes.toString('latin1', 0, 8)))?.[1];
  if (kind) throw new UnreadableFile(`The file is ${kind}. Save the table as CSV or XLSX.`);

  const wide = utf16Of(bytes);
  const start = iconv.decode(bytes.subarray(0, 4096), wide ?? 'latin1');
  if ((start.match(/[^\P{Cc}\t\r\n\x80-\x9f]/gu)?.length ?? 0) > start.length / 50 + 2) {
    throw new UnreadableFile('The file is not text. Save the table as CSV or XLSX.');
  }
  const encoding = wide ?? chosen ?? (isUtf8(bytes) ? 'utf-8' : codePageOf(bytes));
  return { text: iconv.decode(bytes, encoding), encoding };
}

function utf16Of(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows by the zero in every other byte of ASCII characters.
  const start = [...bytes.subarray(0, 1000)];
  const [even = 0, odd = 0] = [0, 1].map(
    (side) => start.filter((byte, index) => byte === 0 && index % 2 === side).length,
  );
  if (Math.max(even, odd) < start.length / 20 || Math.min(even, odd) * 10 > Math.max(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The first words that have a byte beyond ASCII, as Latin-1. */
function highWordsOf(bytes: Buffer): string[] {
  const words: string[] = [];
  for (const [word] of bytes
    .toString('latin1')
    .matchAll(/(?<![A-Za-z\x80-\xff])[A-Za-z]{0,100}[\x80-\xff][A-Za-z\x80-\xff]{0,100}/g)) {
    if (words.push(word) === 5000) break;
  }
  return words;
}

/** Chooses among Windows-1250, 1251, 1252 and 1254 by which one gives plausible words, and throws when none does. */
function codePageOf(bytes: Buffer): string {
  const words = highWordsOf(bytes);
  const isMostlyUtf8 = words.filter((word) => isUtf8(Buffer.from(word, 'latin1'))).length >= words.length / 2;
  const central = isMostlyUtf8 ? undefined : centralCodePageOf(words, bytes.toString('latin1', 0, 500));
  if (central) return central;

  const votes = { 'utf-8': 0, 'windows-1251': 0, 'windows-1252': 0, other: 0 };
  for (const word of words) {
    const raw = Buffer.from(word, 'latin1');
    const letters = (encoding: string): string[] =>
      iconv
        .decode(raw, encoding)
        .split(/[\s«»„“”‘’´"–—…®™©°²€£¥№×·•½¼¾]+|^[¡¿]/)
        .filter(Boolean);
    const [cyrillic, western] = [letters('windows-1251'), letters('windows-1252')];
    if (isUtf8(raw)) votes['utf-8']++;
    // The rouble's "р.", and a Russian word with Latin letters or capitals typed into it.
    else if (word === '\xf0' || /[\xe0-\xff]{4}/.test(word)) votes['windows-1251']++;
    else if (word.length === 1 || !western.some((part) => /\P{ASCII}/u.test(part))) continue;
    else if (cyrillic.every((part) => /^([А-ЯЁІЇЄҐ]+|[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+|[A-Za-z]+)$/.test(part)))
      votes['windows-1251']++;
    else if (western.every((part) => /^[\p{sc=Latin}µ]+³?$/u.test(part) && !/\P{ASCII}{3}/u.test(part)))
      votes['windows-1252']++;
    else votes.other++;
  }

  const best = votes['windows-1251'] > votes['windows-1252'] ? 'windows-1251' : 'windows-1252';
  if (votes['utf-8'] > votes[best] / 10 || bytes[0] === 0xef) {
    const lines = bytes.toString().split('\n');
    const line = lines.findIndex((text) => text.includes('\uFFFD')) + 1;
    throw new UnreadableFile(
      `The file is UTF-8 but for line ${line}. Mend that line, or name an encoding with "encoding" (--encoding).`,
    );
  }
  if (votes.other > votes[best] / 5) {
    throw new UnreadableFile(
      'The encoding cannot be told. Save the file as UTF-8, or name it with "encoding" (--encoding).',
    );
  }
  return best;
}

export function isEncoding(name: string): boolean {
  return iconv.encodingExists(name);
}
