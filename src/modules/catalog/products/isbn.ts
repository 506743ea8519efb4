const weighted = (digits: string, weight: (index: number) => number): number =>
  Array.from(digits).reduce((sum, digit, index) => sum + (digit === 'X' ? 10 : Number(digit)) * weight(index), 0);
const check13 = (first12: string): string =>
  String((10 - (weighted(first12, (index) => (index % 2 ? 3 : 1)) % 10)) % 10);
const check10 = (first9: string): string => '0123456789X'.charAt(weighted(first9, (index) => index + 1) % 11);

export function compactIsbn(text: string): string {
  return text.replace(/[\s\p{Pd}]/gu, '').toUpperCase();
}

/** The 13 digits of an ISBN in either form, if its check digit agrees. */
export function toIsbn13(text: string): string | undefined {
  const isbn = compactIsbn(text);
  if (/^97[89]\d{10}$/.test(isbn)) return isbn.endsWith(check13(isbn.slice(0, 12))) ? isbn : undefined;
  if (!/^\d{9}[\dX]$/.test(isbn) || /^0+$/.test(isbn) || !isbn.endsWith(check10(isbn.slice(0, 9)))) return undefined;
  return `978${isbn.slice(0, 9)}${check13(`978${isbn.slice(0, 9)}`)}`;
}

/** Only those that start with 978 have a short form. */
export function toIsbn10(isbn13: string): string | undefined {
  return isbn13.startsWith('978') ? isbn13.slice(3, 12) + check10(isbn13.slice(3, 12)) : undefined;
}
